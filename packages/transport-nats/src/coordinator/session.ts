import { RunError } from '@roundtable/core';
import type { Job, OpenRequest, Session } from '@roundtable/core/transport';
import {
  filter,
  firstValueFrom,
  ignoreElements,
  last,
  merge,
  type Observable,
  Subject,
  Subscription,
  takeUntil,
  throwError,
  timeout,
} from 'rxjs';
import type { Broker } from '../connection/broker.js';
import { connectBroker } from '../connection/connect.js';
import { JetStream } from '../connection/jetstream.js';
import { FORMAT } from '../roll-call.js';
import type { Settings } from '../settings.js';
import { digestOf, partBytesFor, tooSmall } from '../stream/chunks.js';
import { packJob } from '../stream/job.js';
import { expiryOf, removeStream, sweepStreams } from '../stream/lifecycle.js';
import { RunLog } from '../stream/log.js';
import { RunStream } from '../stream/run-stream.js';
import { newId } from '../subjects.js';
import { ONE_REPLICA, printable } from '../text.js';
import { abortion, milliseconds } from '../time.js';
import { leastPayload } from './fitness.js';
import { type MemberNews, Members } from './members.js';
import { waitForHosts } from './wait-for-hosts.js';

export async function openSession(
  job: Job,
  request: OpenRequest,
  given: Settings,
): Promise<Session> {
  const settings = { ...given, deadline: request.deadline ?? given.deadline };
  const owner = new Coordinator(await connectBroker(settings, request.signal), job, request);
  try {
    return await owner.open();
  } catch (error) {
    await owner.close();
    throw error;
  }
}

/** The coordinator's side of a run: it gathers hosts, ships the job and owns the stream. */
class Coordinator {
  private readonly run = newId();
  private readonly lifetime = new Subscription();
  /** The members' news. It carries every failure too, also to those who subscribe late. */
  private readonly news = new Subject<MemberNews>();
  private readonly members: Members;
  private readonly jetstream: JetStream;
  private hasStream = false;
  private hasOneReplica: true | undefined;

  constructor(
    private readonly broker: Broker,
    private readonly job: Job,
    private readonly request: OpenRequest,
  ) {
    this.jetstream = new JetStream(broker);
    this.members = new Members(broker, job.plan, {
      format: FORMAT,
      run: this.run,
      protocol: job.protocol.name,
      version: job.protocol.version,
      held: request.n === undefined,
      expiry: expiryOf(broker.settings),
    });
  }

  async open(): Promise<Session> {
    const { broker, jetstream, members, run, lifetime, news } = this;
    const { address, deadline } = broker.settings;
    void sweepStreams(broker);
    lifetime.add(merge(members.keep(), broker.failure).subscribe(news));
    members.call();
    const { hosts, boundaries } = await this.guard(
      waitForHosts(broker, members, news, this.request.n),
    );

    const { plan, instance } = this.job;
    const bytes = packJob({ plan, boundaries, instance });
    const stream = new RunStream(jetstream, run, bytes.length, (why) => this.warnOfOneReplica(why));
    this.hasStream = true;
    await this.stored(stream.create());
    const upkeep = stream.maintain(() => jetstream.lacksRoom || members.lacksRoom);
    lifetime.add(upkeep.subscribe({ error: (error) => news.error(error) }));

    // Only now, so that spares too have had time to state their limits.
    const maxPayload = Math.min(members.maxPayload, leastPayload(hosts));
    const partBytes = partBytesFor(maxPayload);
    if (partBytes <= 0) throw tooSmall(maxPayload);
    const log = new RunLog(jetstream, run, { hosts, partBytes });
    if (stream.mayGrow) await this.stored(log.storePadding());
    await this.stored(log.storeJob(bytes));
    const fixed = { digest: digestOf(bytes), partBytes, domain: broker.domain };
    members.seat(hosts, () => ({
      ...fixed,
      ceiling: jetstream.ceiling,
      hasOneReplica: this.hasOneReplica,
    }));

    const { frames, send } = log.port(hosts.length, lifetime, (error) => news.error(error));
    return {
      boundaries,
      deadline,
      port: { send, frames: frames.pipe(takeUntil(news.pipe(ignoreElements()))) },
      describeHost(host) {
        const { obstacle } = jetstream;
        return obstacle === undefined ? members.blame(host) : `the broker at ${address}${obstacle}`;
      },
      close: (ending) => this.close(ending?.finished),
    };
  }

  async close(isFinished = false): Promise<void> {
    const { broker } = this;
    if (isFinished && this.members.owesOutputs) await this.handOverOutputs();
    this.lifetime.unsubscribe();
    this.members.call({ ended: true });
    // During an outage the stream is left to expire: the answer should not wait for the broker.
    if (this.hasStream && broker.online.value) await removeStream(broker, this.run);
    await broker.close();
  }

  private warnOfOneReplica(reason: string): void {
    this.hasOneReplica = true;
    const { onWarning } = this.broker.settings;
    const warning = `${ONE_REPLICA}: the cluster refused three (${printable(reason)}).`;
    // Deferred, so that a listener that throws is not taken for a refusal of the broker's.
    Promise.resolve(warning)
      .then(onWarning)
      .catch((error: unknown) => this.news.error(error));
  }

  /** The result stands whatever happens here, so this never fails or outlasts the deadline. */
  private async handOverOutputs(): Promise<void> {
    this.members.finish();
    const handedOver = this.news.pipe(
      filter(() => !this.members.owesOutputs),
      timeout(milliseconds(this.broker.settings.deadline)),
    );
    await this.guard(handedOver).catch(() => {});
  }

  /** The deadline applies to each receipt, so a large instance may take as long as it needs. */
  private stored(receipts: Observable<unknown>): Promise<unknown> {
    const { address, deadline } = this.broker.settings;
    const overdue = (): RunError =>
      new RunError(
        'deadline',
        `The broker at ${address} stored nothing for ${deadline} s${this.jetstream.setback}.`,
      );
    const limit = { each: milliseconds(deadline), with: () => throwError(overdue) };
    return this.guard(receipts.pipe(timeout(limit), last()));
  }

  private guard<Value>(step: Observable<Value>): Promise<Value> {
    return firstValueFrom(
      merge(abortion(this.request.signal), this.news.pipe(ignoreElements()), step),
    );
  }
}
