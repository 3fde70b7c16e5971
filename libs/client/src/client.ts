// Only types come from the contracts, which keeps zod out of the browser's bundle.
import type * as C from '@labwatch/contracts';
import type { z } from 'zod';
import { addressOf, API_PREFIX, readJson, send, withQuery } from './transport';
import type { ClientOptions, Method, Query } from './transport';

/** A request as it is written: times are text, and fields with a default may be left out. */
export type Input<Schema extends z.ZodType> = z.input<Schema>;

type ListQuery = Partial<C.ListQuery>;
type DatapointQuery = Partial<C.PageQuery> & { event_public_id?: string; start?: string; end?: string };

interface Collection<Item, Create, Update, Filter = ListQuery, Created = C.Created> {
  list: (query?: Filter) => Promise<C.Page<Item>>;
  get: (id: string) => Promise<Item>;
  create: (body: Create) => Promise<Created>;
  update: (id: string, body: Update) => Promise<C.Status>;
  delete: (id: string) => Promise<C.Status>;
}

/** A CSV file, which may be far larger than memory. */
export interface Download {
  /** The reply, with its body still to be streamed. */
  open: () => Promise<Response>;
  /** An address that needs no token and works for a minute, so that a browser can save it straight to disk. */
  link: () => Promise<string>;
}

const path = (parts: TemplateStringsArray, ...ids: string[]): string =>
  String.raw(parts, ...ids.map(encodeURIComponent));

/** The REST API, grouped by feature. Every method throws an ApiError on failure. */
export class LabwatchClient {
  constructor(private readonly options: ClientOptions) {}

  readonly auth = {
    login: (body: C.LoginRequest): Promise<C.Login> => this.request('POST', '/auth/login', body),
    logout: (): Promise<C.Status> => this.request('POST', '/auth/logout'),
    refresh: (): Promise<C.Login> => this.request('POST', '/auth/refresh'),
    me: (): Promise<C.User> => this.read('/auth/me'),
    ssoConfig: (): Promise<C.SsoConfig> => this.read('/auth/sso/config'),
  };

  readonly users = this.collection<C.User, Input<typeof C.UserCreate>, C.UserUpdate>('/users');

  readonly tokens = {
    list: (query?: ListQuery): Promise<C.Page<C.ApiToken>> => this.read('/tokens', query),
    create: (body: Input<typeof C.TokenCreate>): Promise<C.NewApiToken> => this.request('POST', '/tokens', body),
    delete: (id: string): Promise<C.Status> => this.request('DELETE', path`/tokens/${id}`),
  };

  readonly events = this.collection<C.LabEvent, Input<typeof C.EventCreate>, C.EventUpdate>('/events');

  readonly datapoints = {
    list: (query?: DatapointQuery): Promise<C.Page<C.Datapoint>> => this.read('/datapoints', query),
    get: (id: string): Promise<C.Datapoint> => this.read(path`/datapoints/${id}`),
    create: (body: Input<typeof C.DatapointCreate>): Promise<C.Created> => this.request('POST', '/datapoints', body),
    batch: (datapoints: Input<typeof C.DatapointCreate>[]): Promise<C.BatchReply> =>
      this.request('POST', '/datapoints/batch', { datapoints }),
    delete: (id: string): Promise<C.Status> => this.request('DELETE', path`/datapoints/${id}`),
    latest: (): Promise<C.Datapoint[]> => this.read('/datapoints/latest'),
    series: (body: Input<typeof C.SeriesRequest>): Promise<C.SeriesReply> =>
      this.request('POST', '/datapoints/series', body),
    rollup: (body: Input<typeof C.RollupRequest>): Promise<C.RollupReply> =>
      this.request('POST', '/datapoints/rollup', body),
    csv: (query: { event_public_ids: string[]; start: string; end: string }): Download =>
      this.download(withQuery('/datapoints/export', query)),
  };

  readonly experiments = {
    ...this.collection<
      C.Experiment,
      Input<typeof C.ExperimentCreate>,
      Input<typeof C.ExperimentUpdate>,
      Partial<C.ExperimentQuery>
    >('/experiments'),
    stop: (id: string): Promise<C.Status> => this.request('PUT', path`/experiments/${id}/stop`),
    summary: (id: string): Promise<C.ExperimentSummary> => this.read(path`/experiments/${id}/summary`),
    csv: (id: string): Download => this.download(path`/experiments/${id}/export/csv`),
    notes: (id: string): Promise<C.Note[]> => this.read(path`/experiments/${id}/notes`),
    addNote: (id: string, body: Input<typeof C.NoteCreate>): Promise<C.Created> =>
      this.request('POST', path`/experiments/${id}/notes`, body),
    deleteNote: (id: string, noteId: string): Promise<C.Status> =>
      this.request('DELETE', path`/experiments/${id}/notes/${noteId}`),
  };

  readonly logs = {
    list: (query?: Partial<C.LogQuery>): Promise<C.Page<C.LogEntry>> => this.read('/logging', query),
    get: (id: string): Promise<C.LogEntry> => this.read(path`/logging/${id}`),
    create: (body: Input<typeof C.LogCreate>): Promise<C.Created> => this.request('POST', '/logging', body),
    update: (id: string, body: C.LogUpdate): Promise<C.Status> => this.request('PUT', path`/logging/${id}`, body),
  };

  readonly rules = {
    ...this.collection<C.Rule, Input<typeof C.RuleCreate>, Input<typeof C.RuleUpdate>, Partial<C.RuleQuery>>('/rules'),
    thresholds: (): Promise<C.Threshold[]> => this.read('/rules/thresholds'),
    preview: (body: Input<typeof C.PreviewRequest>): Promise<C.Preview> => this.request('POST', '/rules/preview', body),
  };

  readonly alarms = {
    list: (
      query?: Partial<C.PageQuery> & Omit<Input<typeof C.AlarmQuery>, keyof C.PageQuery>,
    ): Promise<C.Page<C.Alarm>> => this.read('/alarms', query),
    get: (id: string): Promise<C.Alarm> => this.read(path`/alarms/${id}`),
    summary: (): Promise<C.AlarmSummary> => this.read('/alarms/summary'),
    acknowledge: (id: string): Promise<C.Status> => this.request('POST', path`/alarms/${id}/acknowledge`),
    shelve: (id: string, body: C.ShelveRequest): Promise<C.Status> =>
      this.request('POST', path`/alarms/${id}/shelve`, body),
    unshelve: (id: string): Promise<C.Status> => this.request('POST', path`/alarms/${id}/unshelve`),
  };

  readonly commands = {
    list: (query?: Partial<C.CommandQuery>): Promise<C.Page<C.Command>> => this.read('/commands', query),
    get: (id: string): Promise<C.Command> => this.read(path`/commands/${id}`),
    /** Gives the command while it is in progress. Its outcome comes on the `commands` topic, or from `get`. */
    create: (body: Input<typeof C.CommandCreate>): Promise<C.Command> => this.request('POST', '/commands', body),
    outputs: (): Promise<C.OutputState[]> => this.read('/outputs'),
    holds: (): Promise<C.Hold[]> => this.read('/holds'),
    release: (holdId: string): Promise<C.Status> => this.request('POST', path`/holds/${holdId}/release`),
  };

  readonly dashboards = {
    ...this.collection<C.Dashboard, Input<typeof C.DashboardCreate>, C.DashboardUpdate, ListQuery, C.Dashboard>(
      '/dashboards',
    ),
    addWidget: (id: string, body: Input<typeof C.WidgetCreate>): Promise<C.Widget> =>
      this.request('POST', path`/dashboards/${id}/widgets`, body),
    updateWidget: (id: string, widgetId: string, body: C.WidgetUpdate): Promise<C.Status> =>
      this.request('PUT', path`/dashboards/${id}/widgets/${widgetId}`, body),
    deleteWidget: (id: string, widgetId: string): Promise<C.Status> =>
      this.request('DELETE', path`/dashboards/${id}/widgets/${widgetId}`),
  };

  readonly agents = {
    ...this.collection<C.AgentInfo, C.AgentFields, C.AgentFields, ListQuery, C.AgentToken>('/agents'),
    rotateToken: (id: string): Promise<C.AgentToken> => this.request('POST', path`/agents/${id}/token`),
  };

  readonly plugins = {
    ...this.collection<C.PluginInstance, Input<typeof C.InstanceCreate>, C.InstanceUpdate>('/plugins'),
    available: (): Promise<C.PluginInfo[]> => this.read('/plugins/available'),
    packages: (): Promise<C.PluginPackage[]> => this.read('/plugins/packages'),
    /** Takes the tarball that `npm pack` makes. A higher version replaces the package of the same name. */
    uploadPackage: (tarball: Blob): Promise<C.Created> => {
      const form = new FormData();
      form.set('file', tarball);
      return this.request('POST', '/plugins/packages/upload', form);
    },
    deletePackage: (id: string): Promise<C.Status> => this.request('DELETE', path`/plugins/packages/${id}`),
    /** Reads the device once with a config that need not be saved. No output moves. */
    test: (body: Input<typeof C.ProbeRequest>): Promise<C.ConnectionTest> =>
      this.request('POST', '/plugins/test', body),
    discover: (body: Input<typeof C.ProbeRequest>): Promise<C.Discovery> =>
      this.request('POST', '/plugins/discover', body),
    /** Adds the simulated rig and gives the id of its dashboard. */
    addDemo: (): Promise<C.Created> => this.request('POST', '/plugins/demo'),
    channels: (id: string): Promise<C.ChannelMapping[]> => this.read(path`/plugins/${id}/channels`),
    addChannel: (id: string, body: C.MappingCreate): Promise<C.Created> =>
      this.request('POST', path`/plugins/${id}/channels`, body),
    updateChannel: (id: string, mappingId: string, body: C.MappingUpdate): Promise<C.Status> =>
      this.request('PUT', path`/plugins/${id}/channels/${mappingId}`, body),
    deleteChannel: (id: string, mappingId: string): Promise<C.Status> =>
      this.request('DELETE', path`/plugins/${id}/channels/${mappingId}`),
  };

  readonly webhooks = {
    ...this.collection<C.Webhook, C.WebhookCreate, C.WebhookUpdate>('/webhooks'),
    presets: (): Promise<C.WebhookPreset[]> => this.read('/webhooks/presets'),
    /** A broken template gives 422, with its line. */
    preview: (body: C.WebhookPreviewRequest): Promise<C.WebhookPreview> =>
      this.request('POST', '/webhooks/preview', body),
    /** Sends an example notice once, even while paused or disabled, and gives the outcome. */
    test: (id: string, body: C.WebhookTestRequest = {}): Promise<C.Delivery> =>
      this.request('POST', path`/webhooks/${id}/test`, body),
    deliveries: (id: string, query?: Partial<C.DeliveryQuery>): Promise<C.Page<C.Delivery>> =>
      this.read(path`/webhooks/${id}/deliveries`, query),
    allDeliveries: (query?: Partial<C.DeliveryQuery>): Promise<C.Page<C.Delivery>> =>
      this.read('/webhooks/deliveries', query),
    retry: (id: string, deliveryId: string): Promise<C.Status> =>
      this.request('POST', path`/webhooks/${id}/deliveries/${deliveryId}/retry`),
    config: (): Promise<C.WebhookConfig> => this.read('/webhooks/config'),
    setConfig: (body: C.WebhookConfig): Promise<C.Status> => this.request('PUT', '/webhooks/config', body),
  };

  readonly system = {
    /** The public /health. */
    ping: async (): Promise<C.Health> => readJson(await send(this.options, 'GET', '/health')),
    health: (): Promise<C.SystemHealth> => this.read('/system/health'),
    info: (): Promise<C.SystemInfo> => this.read('/system/info'),
    storage: (): Promise<C.Storage> => this.read('/system/storage'),
    retention: (): Promise<C.Retention> => this.read('/system/retention'),
    setRetention: (body: C.Retention): Promise<C.Status> => this.request('PUT', '/system/retention', body),
  };

  /** Calls any route under /api/v1. */
  async request<Reply>(method: Method, route: string, body?: unknown): Promise<Reply> {
    return readJson(await send(this.options, method, API_PREFIX + route, body));
  }

  private read<Reply>(route: string, query?: Query): Promise<Reply> {
    return this.request('GET', withQuery(route, query));
  }

  private collection<Item, Create, Update, Filter extends Query = ListQuery, Created = C.Created>(
    route: string,
  ): Collection<Item, Create, Update, Filter, Created> {
    return {
      list: (query) => this.read(route, query),
      get: (id) => this.read(route + path`/${id}`),
      create: (body) => this.request('POST', route, body),
      update: (id, body) => this.request('PUT', route + path`/${id}`, body),
      delete: (id) => this.request('DELETE', route + path`/${id}`),
    };
  }

  private download(route: string): Download {
    const file = API_PREFIX + route;
    return {
      open: () => send(this.options, 'GET', file),
      link: async () => {
        const { ticket } = await this.request<C.DownloadTicket>('POST', '/auth/download-link', { path: file });
        return addressOf(this.options, withQuery(file, { ticket }));
      },
    };
  }
}

/** Reads every page of a list: `await listAll(client.events.list)`. */
export async function listAll<Item>(list: (query: C.PageQuery) => Promise<C.Page<Item>>): Promise<Item[]> {
  const page_size = 100;
  const first = await list({ page: 1, page_size });
  const further = Array.from({ length: Math.ceil(first.total / page_size) - 1 }, (_, index) => index + 2);
  const rest = await Promise.all(further.map((page) => list({ page, page_size })));
  return [first, ...rest].flatMap(({ data }) => data);
}
