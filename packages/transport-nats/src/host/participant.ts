import type { Protocol } from '@roundtable/core';
import type { Broker } from '../connection/broker.js';
import { type Answer, type Call, FORMAT, TOO_OLD } from '../roll-call.js';
import { messageOf, ONE_REPLICA, printable } from '../text.js';
import type { ServeEvent, ServeOptions } from './options.js';
import { Player } from './player.js';

export interface Identity extends Pick<ServeOptions, 'protocols' | 'holding' | 'onOutputs'> {
  readonly id: string;
  readonly name: string;
  emit(event: ServeEvent): void;
}

type Status = Pick<Answer, 'refusal' | 'failure' | 'obstacle' | 'lacksRoom' | 'wantsOutputs'>;

const MAX_FAILURE_LENGTH = 2000;

/** One host's part in one run: refused, standing by, or seated. */
export class Participant {
  private readonly run: string;
  private readonly protocol: Protocol | undefined;
  private readonly refusal: string | undefined;
  private player: Player | undefined;
  private failure: string | undefined;
  private handover: 'due' | 'under way' | 'done';

  constructor(
    private readonly broker: Broker,
    private readonly self: Identity,
    call: Call,
  ) {
    this.run = call.run;
    this.protocol = self.protocols.find(
      ({ name, version }) => name === call.protocol && version === call.version,
    );
    this.refusal = refusalOf(call, self);
    this.handover = self.onOutputs ? 'due' : 'done';
    if (this.refusal) this.emit('refused', `Refused run ${this.run}: this host ${this.refusal}.`);
  }

  /** Takes the seat that the call gives this host, if any, and returns what to answer. */
  follow({ seating, finished }: Call): Status {
    const { run, protocol, refusal, self } = this;
    if (refusal || !protocol) return { refusal };
    const index = seating?.hosts.indexOf(self.id) ?? -1;
    if (this.player?.place.index !== index) this.leave('another host has taken the seat');
    if (seating && index >= 0 && !this.player) {
      const of = `host ${index} of ${seating.hosts.length}`;
      const caution = seating.hasOneReplica ? ` ${ONE_REPLICA}.` : '';
      this.emit('joined', `Joined run ${run} of ${protocol.name} as ${of}.${caution}`);
      const place = { run, index, seating, protocol, holding: self.holding };
      this.player = new Player(this.broker, place, {
        next: (error) => this.reportFailure(error),
        error: (error: unknown) => {
          this.failure = this.reportFailure(error);
        },
      });
    }
    if (finished && this.handover === 'due') void this.handOverOutputs();
    const jetstream = this.player?.jetstream;
    if (jetstream) jetstream.ceiling = seating?.ceiling;
    return {
      failure: this.failure,
      obstacle: jetstream?.obstacle,
      lacksRoom: jetstream?.lacksRoom || undefined,
      wantsOutputs: this.handover !== 'done' || undefined,
    };
  }

  leave(reason: string): void {
    if (!this.player) return;
    this.player.stop();
    this.player = undefined;
    this.failure = undefined;
    this.emit('left', `Left run ${this.run}: ${reason}.`);
  }

  private async handOverOutputs(): Promise<void> {
    const outputs = this.player?.outputs;
    if (!outputs) return;
    this.handover = 'under way';
    try {
      // Deferred, like an event, so that a listener may stop the host.
      await Promise.resolve(outputs).then(this.self.onOutputs);
    } catch (error) {
      this.reportFailure(error);
    }
    this.handover = 'done';
  }

  private reportFailure(error: unknown): string {
    const text = printable(messageOf(error), MAX_FAILURE_LENGTH);
    this.emit('failed', `Run ${this.run} failed here: ${text}`);
    return text;
  }

  private emit(type: ServeEvent['type'], message: string): void {
    this.self.emit({ type, message, run: this.run });
  }
}

function refusalOf(call: Call, { protocols, holding }: Identity): string | undefined {
  if (call.format < FORMAT)
    return "runs a later release of Roundtable, and the run's coordinator is too old for it";
  if (call.format > FORMAT) return TOO_OLD;
  if (call.held && !holding) return 'holds no nodes of its own, and the run brings none';
  if (!call.held && holding) return 'holds its own nodes, and the run brings others';
  const name = printable(call.protocol);
  const versions = protocols.filter((one) => one.name === call.protocol).map((one) => one.version);
  if (versions.length === 0) return `does not serve the protocol ${name}`;
  if (versions.includes(call.version)) return undefined;
  return `has version ${versions.join(' and ')} of ${name}, and the run has version ${call.version}`;
}
