import { serve } from '../../src/service/server';

void serve();
