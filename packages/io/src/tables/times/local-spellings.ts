/** The morning or the afternoon in Chinese, Japanese and Korean, which put it before the time. */
export const HALF_FIRST = /(?:(上午|午前|오전)|下午|午後|오후) ?([\d:.]+)/;

/** Such names are not unique (CST is in America and in China), so the time is read as one with no zone. */
const ZONE_NAME = / (?!GMT)[A-Z]{2,3}T$/;

/** Rewrites a date as East Asia and Central Europe spell it, or with a zone's name, in a form that the patterns know. */
export function plainSpelling(text: string): string {
  return text
    .replace(/^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일] ?/, '$1-$2-$3 ')
    .replace(/^(\d{1,4})\. ?(\d\d?)\. ?(\d{1,4})\.?(?= |$)/, '$1.$2.$3')
    .replace(/(\d\d?)[時时시] ?(\d\d)[分분](?: ?(\d\d)[秒초])?$/, (_, h, m, s = '00') => `${h}:${m}:${s}`)
    .replace(HALF_FIRST, (_, morning, time) => `${time} ${morning ? 'AM' : 'PM'}`)
    .replace(ZONE_NAME, '')
    .trimEnd();
}
