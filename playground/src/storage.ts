// A browser may refuse storage, or have no room. The playground then works without it.
import { parseProject, type Project } from './project';

const KEY = 'cts-playground';

export function loadDraft(): Project | undefined {
  try {
    return parseProject(localStorage.getItem(KEY) ?? '');
  } catch {
    return undefined;
  }
}

/** Says whether it is kept. */
export function saveDraft(project: Project): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(project));
    return true;
  } catch {
    return false;
  }
}
