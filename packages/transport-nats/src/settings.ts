import { checkParameters, countParameter } from '@roundtable/core/transport';

/** An option wins over the URL, and the URL over the environment. */
export interface NatsOptions {
  /** `nats://` or `tls://`, with any of the options below. Default `nats://127.0.0.1:4222`. */
  readonly url?: string | URL | undefined;
  /** How many hosts a run waits for. Default 1, or as many as hold its nodes between them. */
  readonly hosts?: number | undefined;
  /** Seconds to wait for the broker, for hosts to join, and for a silent host. Default 30. */
  readonly deadline?: number | undefined;
  /** Seconds that a run outlives a dead owner. Default twice the deadline, and at least 60. */
  readonly expiry?: number | undefined;
  /** Runs meet only the hosts of their own fleet. Default `default`. */
  readonly fleet?: string | undefined;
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

export interface Settings extends Pick<NatsOptions, 'hosts' | 'expiry' | 'ca' | 'cert' | 'key'> {
  /** `host:port`: the only part of the URL that may be shown. */
  readonly address: string;
  readonly hostname: string;
  readonly port: number;
  readonly tls: boolean;
  readonly deadline: number;
  readonly fleet: string;
  readonly login: Login;
}

const PARAMETERS = ['hosts', 'deadline', 'expiry', 'fleet', 'creds', 'ca', 'cert', 'key'];
const MAX_FLEET_LENGTH = 64;

/** No error here quotes a value, because a misplaced secret could be any of them. */
export function settingsOf(options: NatsOptions): Settings {
  const url = parseUrl(options.url ?? 'nats://127.0.0.1');
  const parameter = (name: string): string | undefined => url.searchParams.get(name) ?? undefined;
  const seconds = (name: 'deadline' | 'expiry'): number | undefined => {
    const value = options[name] ?? parameter(name);
    if (value === undefined) return undefined;
    if (Number(value) > 0) return Number(value);
    throw new TypeError(`The transport's ${name} must be a positive number of seconds.`);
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
  const port = Number(url.port || 4222);
  return {
    address: `${url.hostname}:${port}`,
    hostname: url.hostname.replace(/^\[|\]$/g, ''),
    port,
    tls: url.protocol === 'tls:' || (ca ?? cert) !== undefined,
    hosts,
    deadline: seconds('deadline') ?? 30,
    expiry: seconds('expiry'),
    fleet,
    login: loginOf(options, url),
    ca,
    cert,
    key,
  };
}

function parseUrl(text: string | URL): URL {
  const url = URL.canParse(`${text}`) ? new URL(text) : undefined;
  // An unescaped / ? or # in a password ends the host early and spills the rest into these parts.
  const spills = url && (url.pathname.length > 1 || url.hash || /[?&][^=&]*@/.test(url.search));
  if (!url || spills || !url.hostname || !['nats:', 'tls:'].includes(url.protocol)) {
    throw new TypeError(
      "The broker's URL must look like nats://host:4222?hosts=2, or start with tls://. " +
        'Percent-encode any @ / ? or # in a login.',
    );
  }
  checkParameters(url, PARAMETERS);
  return url;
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

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new TypeError("In the login of the broker's URL, write a percent sign as %25.");
  }
}
