import { countParameter } from '@roundtable/core/transport';
import { isDomain } from './subjects.js';
import { percentDecode, serverUrls } from './url.js';

/** An option wins over the URL, and the URL over the environment. */
export interface NatsOptions {
  /**
   * `nats://` or `tls://`, with any of the options below. Default `nats://127.0.0.1:4222`. The
   * servers of a cluster are separated by commas: `nats://a:4222,b:4222,c:4222`.
   */
  readonly url?: string | URL | undefined;
  /** How many hosts a run waits for. Default 1, or as many as hold its nodes between them. */
  readonly hosts?: number | undefined;
  /** Seconds to wait for the broker, for hosts to join, and for a silent host. Default 30. */
  readonly deadline?: number | undefined;
  /** Seconds that a run outlives a dead owner. Default twice the deadline, and at least 60. */
  readonly expiry?: number | undefined;
  /** Runs meet only the hosts of their own fleet. Default `default`. */
  readonly fleet?: string | undefined;
  /** Copies of a run's stream, from 1 to 5. Default 3 where the broker allows it, and else 1. */
  readonly replicas?: number | undefined;
  /** The size limit of a run's stream. Default none, unless the account requires one. */
  readonly maxBytes?: number | undefined;
  /** The least `max_payload` on the way, if it is that of a server which no party connects to. */
  readonly maxPayload?: number | undefined;
  /** Told when a cluster keeps one copy of a run's stream where it should keep three. */
  readonly onWarning?: ((message: string) => void) | undefined;
  /** The JetStream domain to use, such as the hub's from a leaf node. Default: the server's own. */
  readonly domain?: string | undefined;
  /** `nats://TOKEN@broker`, or `NATS_TOKEN`. */
  readonly token?: string | undefined;
  /** `nats://USER:PASSWORD@broker`, or `NATS_USER` and `NATS_PASSWORD`. */
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  /** The path of a credentials file, or `NATS_CREDS`. */
  readonly creds?: string | undefined;
  /** The path of the certificate that signed the broker's, or `NATS_CA`. It makes TLS a must. */
  readonly ca?: string | undefined;
  /** The paths of a client certificate and its key, or `NATS_CERT` and `NATS_KEY`. */
  readonly cert?: string | undefined;
  readonly key?: string | undefined;
}

export type Login = Pick<NatsOptions, 'token' | 'user' | 'password' | 'creds'>;

export interface Server {
  /** `host:port`: the only part of a URL that may be shown. */
  readonly address: string;
  readonly hostname: string;
  readonly port: number;
}

type AsGiven =
  | 'hosts'
  | 'expiry'
  | 'replicas'
  | 'maxBytes'
  | 'maxPayload'
  | 'onWarning'
  | 'domain'
  | 'ca'
  | 'cert'
  | 'key';

export interface Settings extends Pick<NatsOptions, AsGiven> {
  readonly servers: readonly Server[];
  /** Of all the servers, for messages. */
  readonly address: string;
  readonly tls: boolean;
  readonly deadline: number;
  readonly fleet: string;
  readonly login: Login;
}

const MAX_REPLICAS = 5;
const MAX_FLEET_LENGTH = 64;

/** No error here quotes a value, because a misplaced secret could be any of them. */
export function settingsOf(options: NatsOptions): Settings {
  const urls = serverUrls(options.url ?? 'nats://127.0.0.1');
  const url = urls.find(({ username }) => username) ?? urls[0];
  const parameter = (name: string): string | undefined => url.searchParams.get(name) ?? undefined;
  const seconds = (name: 'deadline' | 'expiry'): number | undefined => {
    const value = options[name] ?? parameter(name);
    if (value === undefined) return undefined;
    if (Number(value) > 0) return Number(value);
    throw new TypeError(`The transport's ${name} must be a positive number of seconds.`);
  };
  const count = (
    name: 'replicas' | 'maxBytes' | 'maxPayload',
    most = Infinity,
  ): number | undefined => {
    const value = options[name] ?? parameter(name);
    if (value === undefined) return undefined;
    if (Number.isSafeInteger(Number(value)) && Number(value) >= 1 && Number(value) <= most)
      return Number(value);
    const range = most < Infinity ? `to ${most}` : 'up';
    throw new TypeError(`The transport's ${name} must be a whole number from 1 ${range}.`);
  };
  const [ca, cert, key] = (['ca', 'cert', 'key'] as const).map(
    (name) => options[name] ?? parameter(name) ?? fromEnvironment(name),
  );
  const { hosts = countParameter(url, 'hosts'), fleet = parameter('fleet') ?? 'default' } = options;
  if (hosts !== undefined && !(Number.isInteger(hosts) && hosts >= 1)) {
    throw new TypeError("The transport's hosts must be a whole number from 1 up.");
  }
  if (fleet === '' || fleet.length > MAX_FLEET_LENGTH) {
    throw new TypeError(`The name of a fleet must have 1 to ${MAX_FLEET_LENGTH} characters.`);
  }
  if ((cert === undefined) !== (key === undefined)) {
    throw new TypeError('A client certificate needs both cert and key.');
  }
  const { domain = parameter('domain') } = options;
  if (domain !== undefined && !isDomain(domain)) {
    throw new TypeError("The transport's domain must be a name without dots, spaces, * or >.");
  }
  const servers = urls.map(serverOf);
  return {
    servers,
    address: servers.map(({ address }) => address).join(','),
    tls: urls.some(({ protocol }) => protocol === 'tls:') || (ca ?? cert) !== undefined,
    hosts,
    deadline: seconds('deadline') ?? 30,
    expiry: seconds('expiry'),
    fleet,
    replicas: count('replicas', MAX_REPLICAS),
    maxBytes: count('maxBytes'),
    maxPayload: count('maxPayload'),
    onWarning: options.onWarning,
    domain,
    login: loginOf(options, url),
    ca,
    cert,
    key,
  };
}

function serverOf(url: URL): Server {
  const port = Number(url.port || 4222);
  return {
    address: `${url.hostname}:${port}`,
    hostname: url.hostname.replace(/^\[|\]$/g, ''),
    port,
  };
}

function fromEnvironment(option: keyof NatsOptions): string | undefined {
  return process.env[`NATS_${option.toUpperCase()}`] || undefined;
}

/** The first source that has a login gives all of it, except that a password may come later. */
function loginOf({ token, user, password, creds }: NatsOptions, url: URL): Login {
  const [name, inUrl] = [url.username, url.password].map(
    (part) => percentDecode(part) || undefined,
  );
  const secret = password ?? inUrl ?? fromEnvironment('password');
  const sources: Login[] = [
    { token, user, creds },
    { [secret ? 'user' : 'token']: name, creds: url.searchParams.get('creds') ?? undefined },
    {
      token: fromEnvironment('token'),
      user: fromEnvironment('user'),
      creds: fromEnvironment('creds'),
    },
  ];
  const login = sources.find((source) => source.token ?? source.user ?? source.creds) ?? {};
  return login.user ? { ...login, password: secret } : login;
}
