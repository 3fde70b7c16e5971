import { Column, Entity } from 'typeorm';
import type { Role, User } from '@labwatch/contracts';
import { StoredRecord } from '../platform/database/records';

@Entity('users')
export class UserEntity extends StoredRecord {
  @Column('text')
  email!: string;

  @Column('text')
  username!: string;

  @Column('text')
  password_hash!: string;

  /** Rises with each new password, which ends the sessions made under the old one. */
  @Column('integer', { default: 1 })
  password_version!: number;

  @Column('text')
  role!: Role;
}

export const presentUser = ({ id, email, username, role, created_on }: UserEntity): User => ({
  public_id: id,
  email,
  username,
  role,
  admin: role === 'admin',
  registered_on: created_on.toISOString(),
  created_on: created_on.toISOString(),
  sso_provider: null,
});
