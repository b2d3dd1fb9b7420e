import { layOut } from './lay-out';
import type { Job } from './model';

addEventListener('message', ({ data }: MessageEvent<Job>) => postMessage(layOut(data)));
