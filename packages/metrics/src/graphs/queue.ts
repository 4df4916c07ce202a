/** A binary heap of vertices. Of equal keys the lowest vertex comes first. */
export class VertexQueue {
  size = 0;
  keys = new Float64Array(64);
  #vertices = new Int32Array(64);

  push(vertex: number, key: number): void {
    if (this.size === this.keys.length) this.#grow();
    const { keys } = this;
    const vertices = this.#vertices;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent] < key || (keys[parent] === key && vertices[parent] < vertex)) break;
      keys[at] = keys[parent];
      vertices[at] = vertices[parent];
      at = parent;
    }
    keys[at] = key;
    vertices[at] = vertex;
  }

  pop(): number {
    const { keys } = this;
    const vertices = this.#vertices;
    const top = vertices[0];
    const last = this.size - 1;
    // The hole sinks to a leaf, and the last entry rises from there: half the comparisons.
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      const left = keys[child];
      const right = keys[child + 1];
      child += left === right ? +(vertices[child + 1] < vertices[child]) : +(right < left);
      keys[at] = keys[child];
      vertices[at] = vertices[child];
      at = child;
    }
    if (at < last) {
      this.size = at;
      this.push(vertices[last], keys[last]);
    }
    this.size = last;
    return top;
  }

  #grow(): void {
    const [keys, vertices] = [this.keys, this.#vertices];
    this.keys = new Float64Array(2 * keys.length);
    this.keys.set(keys);
    this.#vertices = new Int32Array(2 * keys.length);
    this.#vertices.set(vertices);
  }
}
