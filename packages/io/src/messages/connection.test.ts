import { expect, test } from 'vitest';
import { readAddress } from './connection.js';

test('credentials in a URL are read, and are no part of what is shown or dialled', () => {
  const { shown, url, username, password } = readAddress('mqtt://ann:p%40ss@127.0.0.1:1', ['mqtt']);
  expect([shown, url.href, username, password]).toEqual(['mqtt://127.0.0.1:1', 'mqtt://127.0.0.1:1', 'ann', 'p@ss']);
});

test.each([
  '',
  'mqtt://',
  'mqtt:///secret',
  '127.0.0.1:1',
  'http://ann:secret@127.0.0.1',
  'mqtt://ann:12/secret@127.0.0.1',
])('the URL %j is refused and not repeated', url => {
  expect(() => readAddress(url, ['mqtt'])).toThrow(
    /^The server's URL cannot be read: it must look like mqtt:\/\/host:port\.$/,
  );
});
