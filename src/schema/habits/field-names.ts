import { snakeCase } from '../text';

// What a field's name says about its type. These only choose whether to warn, so they know just the plainest cases.

const QUESTION =
  /^(is|are|was|has|have|can|may|should|must|needs?|wants?|allows?|use[sd]?|show|hide|include|requires?|with|no|send|keep|auto|same)_|_is_/;
const STATE = /(^|_)(active|enabled|disabled|deleted|published|verified|visible|archived|public|admin|done)$/;
const TIME = /_at$|(^|_)(date|time|timestamp)$|^(created|updated|modified)(_on)?$/;
const DATA_ENDING = /[a-z\d](At|Id|ID|Url|URL)$|_(at|id|url)$/;
const DATA_NAME =
  /^(((first|last|middle|nick|display|full|user)_?)?name|bio|description|title|notes|summary|avatar|website|age|birth_?(day|date))$/i;

export function soundsLikeFlag(name: string): boolean {
  const words = snakeCase(name);
  return QUESTION.test(words) || STATE.test(words);
}

export function soundsLikeTime(name: string): boolean {
  return TIME.test(snakeCase(name));
}

export function cannotBeFlag(name: string): boolean {
  return (DATA_ENDING.test(name) || DATA_NAME.test(name)) && !QUESTION.test(snakeCase(name));
}
