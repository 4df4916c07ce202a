import { storable, type TraceMessage } from '../trace/trace.js';
import type { Fates } from './interference.js';
import type { Sent } from './outbox.js';
import { sketch } from './variables.js';

/** A round's messages as a trace lists them, in an order that no split over hosts changes. */
export function listMessages(sent: Sent, n: number, fates: Fates | undefined): TraceMessage[] {
  const everyone = [...Array(n).keys()];
  return [...sent.broadcasts, ...sent.mail.flat()]
    .sort((a, b) => (a.kind.signature < b.kind.signature ? -1 : 1))
    .flatMap(({ kind, from, to, words, lists }) =>
      Array.from(from, (sender, at): TraceMessage => {
        const listed = kind.lists?.map((name, list) => [name, sketch(lists?.[list][at])]);
        return {
          from: sender,
          to: to ? to[at] : null,
          kind: kind.name,
          fields: Object.fromEntries(
            kind.fields.map((field, word) => [field, storable(words[word][at])]),
          ),
          ...(listed && { lists: Object.fromEntries(listed) }),
          ...(fates && mishapsOf(sender, to ? [to[at]] : everyone, fates)),
        };
      }),
    )
    .sort((a, b) => a.from - b.from || (a.to ?? -1) - (b.to ?? -1));
}

function mishapsOf(
  from: number,
  recipients: readonly number[],
  { round, delivers = () => true, arrivals }: Fates,
): Pick<TraceMessage, 'lost' | 'arrivals'> {
  const lost = recipients.filter((to) => !delivers(from, to));
  const unusual = recipients.flatMap((to) => {
    const rounds = arrivals && delivers(from, to) ? arrivals(from, to) : [];
    return rounds.length > 1 || rounds[0] > round + 1 ? [{ to, rounds }] : [];
  });
  return { ...(lost.length > 0 && { lost }), ...(unusual.length > 0 && { arrivals: unusual }) };
}
