import { Injectable } from '@nestjs/common';
import type { ComponentHealth } from '@labwatch/contracts';
import { messageOf } from './database/database-errors';

export type Finding = Omit<ComponentHealth, 'component'>;
type Check = () => Finding | Promise<Finding>;

/** Each feature registers how its own health is judged. */
@Injectable()
export class HealthChecks {
  private readonly checks = new Map<string, Check>();

  register(component: string, check: Check): void {
    this.checks.set(component, check);
  }

  run(): Promise<ComponentHealth[]> {
    return Promise.all(
      [...this.checks].map(async ([component, check]): Promise<ComponentHealth> => {
        try {
          return { component, ...(await check()) };
        } catch (error) {
          return { component, status: 'error', message: `The check failed: ${messageOf(error)}` };
        }
      }),
    );
  }
}
