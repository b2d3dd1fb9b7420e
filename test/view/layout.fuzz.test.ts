import { expect, test } from 'vitest';
import { layOut } from '../../src/view/layout/lay-out';
import type { Job, Layout } from '../../src/view/layout/model';
import { Random, seeds } from '../support/random';

const PANE = { width: 1400, height: 800 };

function randomJob(random: Random, size: number, isCompact = random.oneIn(2)): Job {
  const boxes = random.list(size, (index) => ({
    id: `T${index}`,
    width: 90 + random.below(isCompact ? 60 : 160),
    height: isCompact ? 23 : 60 + random.below(240),
    group: random.pick([undefined, 'a', 'b']),
  }));
  const wires = random.list(random.below(2 * size), () => {
    const [from, to] = [random.below(size), random.below(1 + random.below(size))];
    return { from, fromY: 12 + random.below(boxes[from].height - 14), to, toY: 8, bundle: `${to}` };
  });
  return { boxes, wires, pane: PANE, isCompact };
}

function expectTidy({ boxes, wires }: Job, { places, routes, bounds }: Layout) {
  const overlap = (a, b) =>
    a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const segments = routes.flatMap((points) =>
    points.slice(1).map(({ x, y }, index) => {
      const other = points[index];
      const [width, height] = [Math.abs(x - other.x), Math.abs(y - other.y)];
      return { x: Math.min(x, other.x), y: Math.min(y, other.y), width, height };
    }),
  );
  const all = [...places, ...segments];
  expect(places.map(({ id }) => id)).toEqual(boxes.map(({ id }) => id));
  expect(places.filter(({ width }, index) => !(width >= boxes[index].width))).toEqual([]);
  expect(places.filter((place) => all.some((other) => overlap(place, other)))).toEqual([]);
  expect(segments.filter(({ width, height }) => width !== 0 && height !== 0)).toEqual([]);
  expect(all.filter(({ x, y }) => !(x >= bounds.x && y >= bounds.y))).toEqual([]);
  const isOnEdge = ({ x, y }, place, height) => y === place.y + height && [place.x, place.x + place.width].includes(x);
  expect(
    wires.filter(
      ({ from, fromY, to, toY }, index) =>
        !isOnEdge(routes[index][0], places[from], fromY) || !isOnEdge(routes[index].at(-1), places[to], toY),
    ),
  ).toEqual([]);
}

test.for(seeds(10))('no boxes overlap, and each wire joins its rows without crossing one (%i)', (seed) => {
  const random = new Random(seed);
  const job = randomJob(random, random.pick([1, 2, 6, 20, 36]));
  const layout = layOut(job);
  expectTidy(job, layout);
  expect(layOut(job)).toEqual(layout);
  expectTidy(job, layOut({ ...job, centre: 0 }));
});

test.for(seeds(5))('through small edits, the other boxes stay close to their places (%i)', (seed) => {
  const random = new Random(seed);
  let job = randomJob(random, random.pick([8, 34]));
  let previous = layOut(job);
  for (let step = 0; step < 12; step++) {
    const { boxes, wires } = job;
    const [chosen, last] = [random.below(boxes.length), boxes.length - 1];
    const wire = (from: number) => ({ from, fromY: 15, to: chosen, toY: 8, bundle: `${chosen}` });
    const change = random.pick([
      { boxes: [...boxes, { ...boxes[chosen], id: `New${step}` }], wires: [...wires, wire(boxes.length)] },
      { boxes: [...boxes, { ...boxes[chosen], id: `Alone${step}` }] },
      { boxes: boxes.with(chosen, { ...boxes[chosen], height: boxes[chosen].height + 21 }) },
      { boxes: boxes.slice(0, last), wires: wires.filter(({ from, to }) => from !== last && to !== last) },
      { wires: [...wires, wire(random.below(boxes.length))] },
    ]);
    job = { ...job, ...change };
    const layout = layOut({ ...job, previous });
    expectTidy(job, layout);
    const moves = previous.places.flatMap(({ id, x, y, isLoose }) => {
      const now = layout.places.find((place) => place.id === id);
      return now && !isLoose ? Math.hypot(now.x - x, now.y - y) : [];
    });
    expect(Math.max(...moves)).toBeLessThan(150);
    expect(moves.reduce((a, b) => a + b) / moves.length).toBeLessThan(30);
    previous = layout;
  }
});

const box = (id: string) => ({ id, width: 100, height: 60 });
const wire = (from: number, to: number) => ({ from, fromY: 40, to, toY: 40, bundle: `${to}` });
const CHAIN = {
  boxes: ['A', 'B', 'C', 'D'].map(box),
  wires: [wire(1, 0), wire(2, 1), wire(3, 2)],
  pane: PANE,
  isCompact: false,
};

test('a small schema reads from targets on the left, along straight wires', () => {
  const { places, routes } = layOut(CHAIN);
  expect(places.map(({ column }) => column)).toEqual([0, 1, 2, 3]);
  expect(routes.map(({ length }) => length)).toEqual([2, 2, 2]);
});

test('a renamed box keeps its place, and another schema starts afresh', () => {
  const previous = layOut(CHAIN);
  const renamed = layOut({ ...CHAIN, boxes: CHAIN.boxes.with(1, box('Bee')), previous });
  expect(renamed.places[1]).toEqual({ ...previous.places[1], id: 'Bee' });
  expect(renamed.isFresh).toBe(false);
  expect(layOut({ ...CHAIN, boxes: ['A', 'X', 'Y', 'Z'].map(box), previous }).isFresh).toBe(true);
});

test('a table that is being typed moves beside its first target', () => {
  const boxes = [...CHAIN.boxes, box('New')];
  const alone = layOut({ ...CHAIN, boxes, previous: layOut(CHAIN) });
  const { places } = layOut({ ...CHAIN, boxes, wires: [...CHAIN.wires, wire(4, 2)], previous: alone });
  expect(places[4].column).toBe(places[2].column + 1);
});
