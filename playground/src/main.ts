import { loadColourer } from './editor/colours';
import { Playground } from './playground';

await new Playground(await loadColourer()).start();
