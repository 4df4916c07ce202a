import type { AdversaryPlan } from '../model/adversary-plan.js';
import { type Delivers, FaultyLinks } from '../model/links.js';
import { type Arrivals, Timing } from '../model/timing.js';
import type { Columns, MessageKind } from '../protocol/message.js';
import type { RankRange, Section } from '../wire/exchange.js';
import { type Heard, Inbox } from './inbox.js';
import { LateMail } from './late-mail.js';
import { type Sent, tally } from './outbox.js';
import { merge, pick, select } from './sections.js';

/** What becomes of the messages that are sent in a round. Where one is absent, all is well. */
export interface Fates {
  readonly round: number;
  readonly delivers: Delivers | undefined;
  readonly arrivals: Arrivals | undefined;
}

type Mishaps = Record<'lost' | 'late' | 'doubled', number>;

/**
 * The adversary's place on a host, between outbox and inbox. Lost mail never leaves its sender. A
 * broadcast travels once, as ever, and is hidden from the nodes that it does not reach. A node that
 * may hear one late or twice gets a copy of its own.
 */
export class Interference {
  readonly traitors: ReadonlySet<number>;
  private readonly links: FaultyLinks;
  private readonly timing: Timing | undefined;
  private readonly equivocators: ReadonlySet<number>;
  private readonly lateListeners = new Set<number>();
  private readonly lateMail = new LateMail();
  private readonly lateBroadcasts = new LateMail();

  constructor(
    plan: AdversaryPlan,
    private readonly n: number,
    [first, end]: RankRange,
  ) {
    const { crashes, cuts, partitions, byzantine, timing } = plan;
    // Where hosts bring their own nodes, n was unknown when the options were checked.
    const stranger = [
      ...crashes.flatMap(({ node, reaches }) => [node, ...reaches]),
      ...[...cuts, ...(timing?.delays ?? [])].flatMap(({ link }) => link),
      ...partitions.flatMap(({ groups }) => groups.flat()),
      ...[...byzantine, ...(timing?.pauses ?? [])].map(({ node }) => node),
    ].find((rank) => rank >= n);
    if (stranger !== undefined) {
      throw new RangeError(`The adversary names node ${stranger}, but ranks end at ${n - 1}.`);
    }
    this.links = new FaultyLinks(plan);
    this.timing = timing && new Timing(timing, plan);
    for (let rank = first; this.timing && rank < end; rank++) {
      if (this.timing.affects(rank)) this.lateListeners.add(rank);
    }
    this.traitors = new Set(byzantine.map(({ node }) => node));
    this.equivocators = new Set(
      byzantine.filter((each) => each.equivocates).map(({ node }) => node),
    );
  }

  /** Whether a message is still on its way to one of the host's nodes. */
  get holdsMessages(): boolean {
    return !this.lateMail.isEmpty || !this.lateBroadcasts.isEmpty;
  }

  /** Gives equal keys to nodes that hear the same broadcasts in every round. */
  audiences(): (rank: number) => string | number {
    const reachedAlike = this.links.audiences();
    return (rank) => (this.lateListeners.has(rank) ? rank : reachedAlike(rank));
  }

  fatesIn(round: number): Fates {
    return { round, delivers: this.links.inRound(round), arrivals: this.timing?.inRound(round) };
  }

  /** What travels on, with the counts of the nodes that follow the protocol. */
  intercept(sent: Sent, fates: Fates): { sent: Sent; mishaps: Mishaps } {
    const { delivers } = fates;
    const honest = [...sent.broadcasts, ...sent.mail.flat()].map((section) =>
      select(section, (from) => !this.traitors.has(from)),
    );
    const mail = delivers
      ? sent.mail.map((sections) => sections.map((section) => select(section, delivers)))
      : sent.mail;
    return {
      sent: { broadcasts: sent.broadcasts, mail, ...tally(honest, this.n) },
      mishaps: countMishaps(honest, this.n, fates),
    };
  }

  /** Takes the last round's messages. Gives this round's mail, and what each node hears in it. */
  receive(
    sections: readonly Section[],
    round: number,
  ): { inbox: Inbox; heardBy(rank: number): Heard } {
    const { delivers, arrivals } = this.fatesIn(round - 1);
    const { equivocators, lateListeners } = this;
    const broadcasts = sections.filter(({ to }) => !to);
    const addressed = sections.filter(({ to }) => to);
    const mailOf = (isForged: boolean): Section[] =>
      addressed.map((section) => select(section, (from) => equivocators.has(from) === isForged));
    let mail = equivocators.size > 0 ? mailOf(false) : addressed;
    // Broadcasts that are for one node's ears: forged ones, and the copies.
    let personal = equivocators.size > 0 ? mailOf(true) : [];
    if (this.timing) {
      const copies = broadcasts.map((section) => copiesFor(lateListeners, section, delivers));
      mail = this.lateMail.exchange(mail, round, arrivals);
      personal = this.lateBroadcasts.exchange([...copies, ...personal], round, arrivals);
    }
    const inbox = new Inbox([...broadcasts, ...mail]);
    const personalInbox = new Inbox(personal);
    const heardBy = (rank: number): Heard => ({
      heard(kind: MessageKind): Columns | undefined {
        const own = personalInbox.mailFor(rank, kind);
        const all = lateListeners.has(rank) ? undefined : inbox.heard(kind);
        if (!all) return own;
        const sent = { kind, ...all };
        const reached = delivers ? select(sent, (from) => delivers(from, rank)) : sent;
        return own ? merge([reached, { kind, ...own }]) : reached;
      },
    });
    return { inbox, heardBy };
  }
}

/** Broadcasts as mail to each of the listeners that they reach. */
function copiesFor(
  listeners: ReadonlySet<number>,
  broadcasts: Section,
  delivers: Delivers | undefined,
): Section {
  const places: number[] = [];
  const recipients: number[] = [];
  for (const [at, from] of broadcasts.from.entries()) {
    for (const to of listeners) {
      if (delivers && !delivers(from, to)) continue;
      places.push(at);
      recipients.push(to);
    }
  }
  return { ...pick(broadcasts, places), to: new Int32Array(recipients) };
}

function countMishaps(sections: readonly Section[], n: number, fates: Fates): Mishaps {
  const { round, delivers, arrivals } = fates;
  const mishaps = { lost: 0, late: 0, doubled: 0 };
  const count = (from: number, to: number): void => {
    if (delivers && !delivers(from, to)) mishaps.lost++;
    else if (arrivals && from !== to) {
      const rounds = arrivals(from, to);
      if (rounds[0] > round + 1) mishaps.late++;
      if (rounds.length > 1) mishaps.doubled++;
    }
  };
  for (const { from, to } of delivers || arrivals ? sections : []) {
    for (let at = 0; at < from.length; at++) {
      if (to) count(from[at], to[at]);
      else for (let rank = 0; rank < n; rank++) count(from[at], rank);
    }
  }
  return mishaps;
}
