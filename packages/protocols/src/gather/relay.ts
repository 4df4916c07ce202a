import { type Common, message, type Node } from '@roundtable/core';

export const edge = message('edge', ['u', 'v']);

/** Algorithm 3, step 5: the edges that were mapped onto a node, which it broadcasts one per round. */
export class Relay {
  #ends: number[] | undefined;

  /** Takes a turn as a relay. With no edge left to send, sleeps until mail or `until`. */
  serve(node: Node, until: Common<boolean>): void {
    const { count, u, v } = node.mail(edge);
    for (let at = 0; at < count; at++) {
      this.#ends ??= [];
      this.#ends.push(u[at], v[at]);
    }
    const ends = this.#ends;
    if (ends?.length) {
      node.broadcast(edge, { u: ends[ends.length - 2], v: ends[ends.length - 1] });
      ends.length -= 2;
    }
    if (!ends?.length) node.sleep(until);
  }
}
