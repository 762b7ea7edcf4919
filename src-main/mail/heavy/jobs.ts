// The work on a message that takes time in proportion to its size.
export { composeMail } from '../message/compose.ts';
export { parseMail } from '../message/parse.ts';
export { packLetter, unpackLetter } from '../transfer/packing.ts';
export { readGrib } from '../weather/read-grib.ts';
