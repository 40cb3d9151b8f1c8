import { useEffect, useState } from 'preact/hooks';
import { complain } from '../../../kit/messages.ts';
import type { FilterGraph } from '../use-sound.ts';

/** A node of its own from the source to one of the graph's listening points, for as long as `point` is given. */
export function useBranch<Node extends AudioNode & { dispose(): Promise<void> }>(
  graph: FilterGraph | undefined,
  point: number | undefined,
  create: (context: AudioContext) => Promise<Node>,
): Node | undefined {
  const [node, setNode] = useState<Node>();
  useEffect(() => {
    if (!graph || point === undefined) return undefined;
    let isWanted = true;
    const feed = graph.source.connect(graph.context.createGain());
    const making = create(graph.context);
    making.then(
      (made) => {
        if (!isWanted) return;
        feed.connect(made).connect(graph.points[point]);
        setNode(made);
      },
      (error) => isWanted && complain(error),
    );
    return () => {
      isWanted = false;
      setNode(undefined);
      feed.disconnect();
      making.then(
        (made) => made.dispose(),
        () => {
          // A change of the sample rate closes the context under a node that is still being made.
        },
      );
    };
  }, [graph, point]);
  return node;
}
