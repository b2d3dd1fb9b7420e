import { DISK } from '../../src/cli/disk';
import { serve } from '../../src/service/server';

void serve(DISK);
