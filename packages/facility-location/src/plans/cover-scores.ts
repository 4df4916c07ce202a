/** Open sites and the weighted clients that they cover, with a score for every site kept up to date. */
export class CoverScores {
  readonly open: number[] = [];
  /** By site: the weight that opening it would cover, or that closing it would uncover. */
  readonly score: Float64Array;
  readonly clientsOf: number[][];
  /** Clients are numbered as they are added. */
  readonly sitesOf: Int32Array[] = [];
  readonly weight: number[] = [];
  /** How many open sites reach a client. */
  readonly covers: number[] = [];
  /** The exclusive or of those sites, which names a lone one. */
  readonly owner: number[] = [];
  readonly uncovered: number[] = [];
  effort = 0;
  private readonly isOpen: Uint8Array;
  private readonly place: number[] = [];

  constructor(siteCount: number) {
    this.score = new Float64Array(siteCount);
    this.isOpen = new Uint8Array(siteCount);
    this.clientsOf = Array.from({ length: siteCount }, () => []);
  }

  addClient(sites: Int32Array): void {
    const at = this.sitesOf.push(sites) - 1;
    const open = sites.filter((site) => this.isOpen[site]);
    for (const site of sites) this.clientsOf[site].push(at);
    this.effort += 10 * sites.length;
    this.weight.push(1);
    this.covers.push(open.length);
    this.owner.push(open.reduce((all, site) => all ^ site, 0));
    this.place.push(-1);
    if (open.length === 1) this.score[open[0]]++;
    if (open.length === 0) this.uncover(at);
  }

  toggle(site: number): void {
    const { score, covers, owner, weight, open } = this;
    const opens = !this.isOpen[site];
    this.isOpen[site] ^= 1;
    if (opens) open.push(site);
    else open.splice(open.indexOf(site), 1);
    const own = score[site];
    for (const at of this.clientsOf[site]) {
      const others = opens ? covers[at]++ : --covers[at];
      if (others === 1 && opens) score[owner[at]] -= weight[at];
      owner[at] ^= site;
      if (others === 1 && !opens) score[owner[at]] += weight[at];
      if (others === 0 && opens) this.cover(at);
      if (others === 0 && !opens) this.uncover(at);
    }
    // What it would have covered is what it now covers alone, and the other way round.
    score[site] = own;
    this.effort += this.clientsOf[site].length;
  }

  raiseUncovered(): void {
    for (const at of this.uncovered) {
      this.weight[at]++;
      this.shiftScores(at, 1);
    }
  }

  private uncover(at: number): void {
    this.place[at] = this.uncovered.push(at) - 1;
    this.shiftScores(at, this.weight[at]);
  }

  private cover(at: number): void {
    const { uncovered, place } = this;
    const last = uncovered.pop() ?? at;
    if (last !== at) uncovered[place[at]] = last;
    place[last] = place[at];
    this.shiftScores(at, -this.weight[at]);
  }

  private shiftScores(at: number, by: number): void {
    const { score } = this;
    const sites = this.sitesOf[at];
    for (let entry = 0; entry < sites.length; entry++) score[sites[entry]] += by;
    this.effort += sites.length;
  }
}
