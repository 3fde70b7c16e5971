import { ConflictException, ServiceUnavailableException } from '@nestjs/common';

/** Nothing was sent. */
export class AgentAway extends ServiceUnavailableException {
  constructor() {
    super('The agent is not connected to this server. Nothing was sent.');
  }
}

/** The request was sent, and may or may not have been carried out. */
export class AgentSilent extends ServiceUnavailableException {
  constructor() {
    super('The agent did not confirm the request, so its outcome is unknown.');
  }
}

/** The agent answered with a failure. The message is its own sentence. */
export class AgentRefusal extends ConflictException {}
