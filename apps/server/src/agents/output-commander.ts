import { ForbiddenException, Injectable, type OnModuleInit } from '@nestjs/common';
import { commandProblem, isOutput } from '@labwatch/plugin-sdk';
import { DatapointsService } from '../datapoints/datapoints.service';
import type { KnownEvent } from '../events/event-catalog';
import { Config } from '../platform/config/config';
import { refusal, type Principal } from '../platform/http/access';
import { invalid } from '../platform/http/problems';
import { AssignmentsService } from '../plugins/assignments.service';
import { DriverCatalog } from '../plugins/driver-catalog';
import { AgentHub } from './agent-hub';

/** Turns a single write to an output's event into a command. */
@Injectable()
export class OutputCommander implements OnModuleInit {
  constructor(
    private readonly datapoints: DatapointsService,
    private readonly hub: AgentHub,
    private readonly assignments: AssignmentsService,
    private readonly drivers: DriverCatalog,
    private readonly config: Config,
  ) {}

  onModuleInit(): void {
    // Without an agent the value is only stored, and an outside controller polls it.
    if (this.config.settings.LOCAL_AGENT)
      this.datapoints.onWrite((event, value, actor) => this.command(event, value, actor));
  }

  private async command(event: KnownEvent, value: number, actor: Principal): Promise<void> {
    const outputs = (await this.assignments.runnable()).flatMap((instance) =>
      instance.mappings
        .filter((mapping) => mapping.event_id === event.id && isOutput(mapping))
        .map(({ channel_id }) => ({ instance, channel_id })),
    );
    if (outputs.length === 0) return;

    const name = JSON.stringify(event.name);
    const forbidden = refusal(actor, 'operator', 'write');
    if (forbidden) throw new ForbiddenException(`Writing to ${name} would move an output. ${forbidden}`);
    if (value < event.min_value || value > event.max_value) {
      throw invalid({
        path: 'value',
        message: `${name} takes values from ${event.min_value} to ${event.max_value}, not ${value}`,
      });
    }
    for (const { instance, channel_id } of outputs) {
      const channel = this.drivers
        .channels(instance.plugin_id, instance.config_json)
        .find(({ id }) => id === channel_id);
      const problem = channel && commandProblem(channel, value);
      if (problem) throw invalid({ path: 'value', message: problem.replace(/\.$/, '') });
    }

    const expires_at = (Date.now() + 3000) * 1000;
    await Promise.all(
      outputs.map(({ instance, channel_id }) =>
        this.hub.request(instance.agent_id, 'command', { instance_id: instance.id, channel_id, value, expires_at }),
      ),
    );
  }
}
