export const round = (number) => Number(number.toPrecision(3)).toLocaleString('en');
export const cost = ({ ms, mib }) => `${round(ms)} ms, ${round(mib)} MiB`;
export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
