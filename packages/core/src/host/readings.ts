import type { AnyKind, MessageKind } from '../protocol/message.js';
import type { Inbox } from './inbox.js';

/** Finds a node that looks for messages among broadcasts when they came as mail, or the reverse. */
export class Readings {
  /** The kinds that it has ever looked for in each way, by signature. */
  private readonly asBroadcast = new Map<string, MessageKind>();
  private readonly asMail = new Map<string, AnyKind>();

  constructor(private readonly rank: number) {}

  heard(kind: MessageKind): void {
    this.asBroadcast.set(kind.signature, kind);
  }

  mail(kind: AnyKind): void {
    this.asMail.set(kind.signature, kind);
  }

  /** What is wrong with how it has read this round's messages, if anything. */
  complaint(inbox: Inbox): string | undefined {
    for (const [signature, kind] of this.asBroadcast) {
      if (this.asMail.has(signature) || inbox.heard(kind)) continue;
      if (!inbox.mailFor(this.rank, kind)) continue;
      return `looked for ${kind.name} with heard, but it came by send or sendAll. Use node.mail.`;
    }
    for (const [signature, kind] of this.asMail) {
      if (this.asBroadcast.has(signature) || inbox.mailFor(this.rank, kind)) continue;
      if (!inbox.heard(kind as MessageKind)?.from.some((from) => from !== this.rank)) continue;
      return `looked for ${kind.name} in its mail, but it came by broadcast. Use node.heard.`;
    }
    return undefined;
  }
}
