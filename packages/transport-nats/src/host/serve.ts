import { hostname } from 'node:os';
import type { Msg } from '@nats-io/nats-core';
import { ENGINE } from '@roundtable/core/transport';
import {
  defer,
  exhaustMap,
  finalize,
  lastValueFrom,
  map,
  merge,
  type Observable,
  of,
  retry,
  switchMap,
  tap,
  timer,
} from 'rxjs';
import type { Broker } from '../connection/broker.js';
import { connectBroker } from '../connection/connect.js';
import { type Answer, readCall } from '../roll-call.js';
import type { Settings } from '../settings.js';
import { digestOf } from '../stream/chunks.js';
import { sweepStreams } from '../stream/lifecycle.js';
import { callSubject, newId } from '../subjects.js';
import { printable } from '../text.js';
import { abortion, milliseconds, RETRY_MS } from '../time.js';
import { checkServeOptions, type ServeOptions } from './options.js';
import { type Identity, Participant } from './participant.js';

const SWEEP_MS = 5000;
const SEE_LOG = 'has more to say than max_payload allows: see its log';

export async function serveRuns(settings: Settings, options: ServeOptions): Promise<void> {
  checkServeOptions(options);
  const { signal } = options;
  let broker: Broker | undefined;
  try {
    broker = await connectBroker(settings, signal);
    await lastValueFrom(merge(abortion(signal), duties(broker, options)));
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await broker?.close();
  }
}

/** All that a host does. It never completes, and errors only if the host cannot go on. */
function duties(broker: Broker, options: ServeOptions): Observable<unknown> {
  const { protocols, holding, onEvent, onOutputs, name = `${hostname()}:${process.pid}` } = options;
  const { address, fleet } = broker.settings;
  const self: Identity = {
    id: newId(),
    name: printable(name),
    protocols,
    holding,
    onOutputs,
    // Deferred, so that a listener that stops the host never does so half-way through a change.
    emit(event) {
      Promise.resolve(event)
        .then(onEvent)
        .catch((error: unknown) => broker.failure.error(error));
    },
  };
  const announce = (isOnline: boolean): void =>
    self.emit(
      isOnline
        ? { type: 'connected', message: `Serving fleet "${fleet}" on ${address} as ${self.name}.` }
        : { type: 'disconnected', message: `Lost the broker at ${address}. Trying again.` },
    );
  const flushed = defer(() => broker.connection.flush()).pipe(retry({ delay: RETRY_MS }));
  return merge(
    broker.failure,
    answerCalls(broker, self),
    broker.online.pipe(
      // Once a ping has come back, the broker has the subscription too.
      switchMap((isOnline) => (isOnline ? flushed.pipe(map(() => true)) : of(false))),
      tap(announce),
    ),
    timer(0, SWEEP_MS).pipe(exhaustMap(() => sweepStreams(broker))),
  );
}

function answerCalls(broker: Broker, self: Identity): Observable<unknown> {
  const { id: host, name, holding } = self;
  const share = holding && {
    n: holding.n,
    first: holding.first,
    count: holding.count,
    digest: digestOf(holding.digest),
  };
  const runs = new Map<string, { participant: Participant; watchdog: NodeJS.Timeout }>();

  const forget = (run: string, reason: string): void => {
    const known = runs.get(run);
    runs.delete(run);
    clearTimeout(known?.watchdog);
    known?.participant.leave(reason);
  };

  const answer = (message: Msg): void => {
    const call = readCall(message);
    if (!call || !message.reply) return;
    if (call.ended) {
      forget(call.run, 'it ended');
      return;
    }
    const { run, turn, expiry } = call;
    const known = runs.get(run) ?? {
      participant: new Participant(broker, self, call),
      // Leaving is safe even if the run is alive: its next call seats this host again.
      watchdog: setTimeout(forget, milliseconds(expiry), run, 'its owner fell silent'),
    };
    runs.set(run, known);
    known.watchdog.refresh();
    const { maxPayload, domain } = broker;
    const status = known.participant.follow(call);
    const reply: Answer = {
      host,
      name,
      turn,
      share,
      engine: ENGINE,
      maxPayload,
      domain,
      ...status,
    };
    if (broker.tell(message.reply, reply)) return;
    // The sentences are what made it too long.
    const { failure, refusal } = status;
    const brief = { failure: failure && SEE_LOG, refusal: refusal && SEE_LOG, obstacle: undefined };
    broker.tell(message.reply, { ...reply, ...brief });
  };

  return broker.listen(callSubject(broker.settings.fleet)).pipe(
    tap(answer),
    finalize(() => {
      for (const run of [...runs.keys()]) forget(run, 'this host is stopping');
    }),
  );
}
