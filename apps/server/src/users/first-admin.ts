import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Config } from '../platform/config/config';
import { takeTurn } from '../platform/database/locks';
import { hashPassword } from './passwords';
import { UserEntity } from './user.entity';

export interface AdminLogin {
  email: string;
  /** Null when it came from the settings, and so need not be shown. */
  password: string | null;
}

@Injectable()
export class FirstAdmin {
  constructor(
    private readonly dataSource: DataSource,
    private readonly config: Config,
  ) {}

  createIfNoUser(): Promise<AdminLogin | null> {
    const {
      INITIAL_ADMIN_EMAIL: email,
      INITIAL_ADMIN_USERNAME: username,
      INITIAL_ADMIN_PASSWORD,
    } = this.config.settings;
    return this.dataSource.transaction(async (manager) => {
      await takeTurn(manager, 'users');
      if (await manager.exists(UserEntity)) return null;
      const password = INITIAL_ADMIN_PASSWORD ?? randomBytes(10).toString('hex');
      await manager.insert(UserEntity, { email, username, role: 'admin', password_hash: await hashPassword(password) });
      return { email, password: INITIAL_ADMIN_PASSWORD ? null : password };
    });
  }
}
