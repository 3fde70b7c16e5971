import { Injectable } from '@nestjs/common';
import { DISCOVERY_MS, DRIVER_TIMEOUT_MS, type ProbeRequest, type RequestResult } from '@labwatch/contracts';
import { AgentHub } from '../agents/agent-hub';
import { invalid } from '../platform/http/problems';
import { DriverCatalog } from '../plugins/driver-catalog';
import { InstanceConfigs } from '../plugins/instance-configs';
import { PluginsService } from '../plugins/plugins.service';

/** Longer than the agent's own limits, so that its explanation arrives first. */
const TIMEOUT_MS = DISCOVERY_MS + 3 * DRIVER_TIMEOUT_MS;

/** Has an agent try a config that is not saved. */
@Injectable()
export class ProbesService {
  constructor(
    private readonly hub: AgentHub,
    private readonly plugins: PluginsService,
    private readonly drivers: DriverCatalog,
    private readonly configs: InstanceConfigs,
  ) {}

  async run<Kind extends 'test' | 'discover'>(kind: Kind, request: ProbeRequest): Promise<RequestResult<Kind>> {
    const { plugin_id, instance_public_id } = request;
    const instance = instance_public_id === undefined ? undefined : await this.plugins.require(instance_public_id);
    if (instance && instance.plugin_id !== plugin_id)
      throw invalid({ path: 'plugin_id', message: 'The instance has another driver' });
    if (!this.configs.supports(plugin_id, kind)) {
      const lack = kind === 'test' ? 'has a connection to test' : 'offers discovery';
      throw invalid({ path: 'plugin_id', message: `Must be a driver that ${lack}` });
    }
    const { stored } = this.configs.check(plugin_id, request.config_json, instance?.config_secrets ?? null);
    const { agent_public_id = instance?.agent_public_id ?? null } = request;
    const draft = { plugin_id, config_json: this.configs.reveal(stored), package: this.drivers.packageOf(plugin_id) };
    const result = await this.hub.request<'test' | 'discover'>(agent_public_id, kind, draft, { timeoutMs: TIMEOUT_MS });
    return result as RequestResult<Kind>;
  }
}
