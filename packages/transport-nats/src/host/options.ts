import type { Protocol } from '@roundtable/core';

export interface ServeOptions {
  /** All that this host will run. A run names one of them by name and version. */
  readonly protocols: readonly Protocol[];
  readonly signal: AbortSignal;
  /** What errors call this host. Default: the machine's name and the process id. */
  readonly name?: string | undefined;
  /** Nodes that this host brings itself. It then serves only runs that are started without `n`. */
  readonly holding?: Holding | undefined;
  readonly onEvent?: ((event: ServeEvent) => void) | undefined;
  /**
   * Gets the outputs of this host's own nodes once a run has finished, and never those of one that
   * failed. The run waits for its promise. If it throws, the host reports `failed` and serves on.
   */
  readonly onOutputs?: ((outputs: HostOutputs) => unknown) | undefined;
}

export interface HostOutputs {
  readonly run: string;
  /** The protocol's name. */
  readonly protocol: string;
  /** The instance that the run was given. */
  readonly instance: unknown;
  /** The rank of the first output. The others follow in order. */
  readonly first: number;
  readonly outputs: readonly unknown[];
}

/** The ranks from `first` to `first + count - 1` of n, whose inputs only this host has. */
export interface Holding {
  readonly n: number;
  readonly first: number;
  readonly count: number;
  /** Stands for what all hosts must agree on, such as the ids of the n nodes. */
  readonly digest: string;
  /** Builds this host's instance from its own data and the instance that the run was given. */
  instance(shipped: unknown): unknown;
}

export interface ServeEvent {
  /**
   * - `connected`: the host is ready for runs, at the start and after each outage.
   * - `disconnected`: the connection dropped, and the host is trying to restore it.
   * - `joined`, `left`: it took a seat in a run, or gave it up.
   * - `refused`: a run needs another protocol, version or kind of host.
   * - `failed`: its part of a run failed. The run is told, and the host goes on serving.
   */
  readonly type: 'connected' | 'disconnected' | 'joined' | 'left' | 'refused' | 'failed';
  /** A sentence for a log. */
  readonly message: string;
  /** The id of the run concerned. */
  readonly run?: string;
}

export function checkServeOptions({ protocols, holding }: ServeOptions): void {
  if (protocols.length === 0) throw new TypeError('A host needs at least one protocol to serve.');
  const distinct = [...new Set(protocols)];
  const twin = distinct.find(({ name, version }, at) =>
    distinct.slice(0, at).some((other) => other.name === name && other.version === version),
  );
  if (twin) {
    throw new TypeError(
      `Two protocols are named ${twin.name}, version ${twin.version}. Give each a name of its own.`,
    );
  }
  if (holding && !isRange(holding)) {
    const { n, first, count } = holding;
    throw new TypeError(
      `A host cannot hold ${count} nodes from rank ${first} when there are ${n}.`,
    );
  }
}

export function isRange({ n, first, count }: Pick<Holding, 'n' | 'first' | 'count'>): boolean {
  const whole = [n, first, count].every(Number.isSafeInteger);
  return whole && first >= 0 && count >= 1 && first + count <= n;
}
