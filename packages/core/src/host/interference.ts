import type { AdversaryPlan } from '../model/adversary.js';
import { type Delivers, FaultyLinks } from '../model/links.js';
import type { Columns, MessageKind } from '../protocol/message.js';
import type { Section } from '../wire/exchange.js';
import { type Heard, Inbox } from './inbox.js';
import { type Sent, tally } from './outbox.js';

/**
 * The adversary's place on a host, between outbox and inbox. Lost mail never leaves its sender. A
 * broadcast travels once, as ever, and is hidden from the nodes that it does not reach.
 */
export class Interference {
  readonly links: FaultyLinks;
  readonly traitors: ReadonlySet<number>;
  private readonly equivocators: ReadonlySet<number>;

  constructor(
    private readonly plan: AdversaryPlan,
    private readonly n: number,
  ) {
    const { crashes, cuts, partitions, byzantine } = plan;
    // Where hosts bring their own nodes, n was unknown when the options were checked.
    const stranger = [
      ...crashes.flatMap(({ node, reaches }) => [node, ...reaches]),
      ...cuts.flatMap(({ link }) => link),
      ...partitions.flatMap(({ groups }) => groups.flat()),
      ...byzantine.map(({ node }) => node),
    ].find((rank) => rank >= n);
    if (stranger !== undefined) {
      throw new RangeError(`The adversary names node ${stranger}, but ranks end at ${n - 1}.`);
    }
    this.links = new FaultyLinks(plan);
    this.traitors = new Set(byzantine.map(({ node }) => node));
    this.equivocators = new Set(
      byzantine.filter((each) => each.equivocates).map(({ node }) => node),
    );
  }

  crashesIn(round: number): number[] {
    const now = this.plan.crashes.filter((crash) => crash.round === round);
    return now.map(({ node }) => node).sort((a, b) => a - b);
  }

  /** What travels on, with the counts of the nodes that follow the protocol. */
  intercept(sent: Sent, delivers: Delivers | undefined): Sent {
    const honest = [...sent.broadcasts, ...sent.mail.flat()].map((section) =>
      select(section, (from) => !this.traitors.has(from)),
    );
    let lost = 0;
    for (const { from, to } of delivers ? honest : []) {
      for (let at = 0; at < from.length; at++) {
        const [first, end] = to ? [to[at], to[at] + 1] : [0, this.n];
        for (let rank = first; rank < end; rank++) if (!delivers?.(from[at], rank)) lost++;
      }
    }
    const mail = delivers
      ? sent.mail.map((sections) => sections.map((section) => select(section, delivers)))
      : sent.mail;
    return { broadcasts: sent.broadcasts, mail, lost, ...tally(honest, this.n) };
  }

  /** The mail that was sent in `round`, and the broadcasts as each node hears them. */
  receive(
    sections: readonly Section[],
    round: number,
  ): { inbox: Inbox; heardBy(rank: number): Heard } {
    const delivers = this.links.inRound(round);
    const { equivocators } = this;
    const mailOf = (isForged: boolean): Section[] =>
      sections
        .filter(({ to }) => to)
        .map((section) => select(section, (from) => equivocators.has(from) === isForged));
    const forged = equivocators.size > 0 ? new Inbox(mailOf(true)) : undefined;
    const inbox = new Inbox(
      forged ? [...sections.filter(({ to }) => !to), ...mailOf(false)] : sections,
    );
    const heardBy = (rank: number): Heard => ({
      heard(kind: MessageKind): Columns | undefined {
        const all = inbox.heard(kind);
        const genuine =
          all && delivers ? select({ kind, ...all }, (from) => delivers(from, rank)) : all;
        const lies = forged?.mailFor(rank, kind);
        return genuine && lies ? merge(genuine, lies) : (genuine ?? lies);
      },
    });
    return { inbox, heardBy };
  }
}

function select(section: Section, keeps: Delivers): Section {
  const { kind, from, to, words, lists } = section;
  const kept: number[] = [];
  for (let at = 0; at < from.length; at++) if (keeps(from[at], to ? to[at] : -1)) kept.push(at);
  if (kept.length === from.length) return section;
  return {
    kind,
    from: Int32Array.from(kept, (at) => from[at]),
    to: to && Int32Array.from(kept, (at) => to[at]),
    words: words.map((column) => Float64Array.from(kept, (at) => column[at])),
    lists: lists?.map((column) => kept.map((at) => column[at])),
  };
}

function merge(one: Columns, other: Columns): Columns {
  const from = [...one.from, ...other.from];
  const order = [...from.keys()].sort((a, b) => from[a] - from[b]);
  return {
    from: Int32Array.from(order, (at) => from[at]),
    words: one.words.map((column, word) => {
      const both = [...column, ...other.words[word]];
      return Float64Array.from(order, (at) => both[at]);
    }),
  };
}
