export * from '@residua/testing';
