import { ConflictException, ForbiddenException, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Not, Raw, Repository } from 'typeorm';
import type { Created, ListQuery, Page, Status, User, UserCreate, UserUpdate } from '@labwatch/contracts';
import { takeTurn } from '../platform/database/locks';
import { containing, findOr404, findPage, OLDEST_FIRST, updateSent } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { hashPassword, passwordMatches } from './passwords';
import { presentUser, UserEntity } from './user.entity';

@Injectable()
export class UsersService {
  constructor(
    @InjectRepository(UserEntity) private readonly users: Repository<UserEntity>,
    private readonly notices: Notices,
  ) {}

  list(query: ListQuery): Promise<Page<User>> {
    const pattern = containing(query.q);
    const where = pattern ? [{ username: pattern }, { email: pattern }] : {};
    return findPage(this.users, query, { where, order: OLDEST_FIRST }, presentUser);
  }

  async get(actor: Principal, id: string): Promise<User> {
    requireSelfOrAdmin(actor, id);
    return presentUser(await findOr404(this.users, 'user', id));
  }

  async findByLogin(email: string, password: string): Promise<UserEntity | null> {
    const user = await this.users.findOneBy({ email: Raw((column) => `lower(${column}) = lower(:email)`, { email }) });
    return (await passwordMatches(password, user?.password_hash)) ? user : null;
  }

  findById(id: string): Promise<UserEntity | null> {
    return this.users.findOneBy({ id });
  }

  async create({ password, ...fields }: UserCreate): Promise<Created> {
    const user = await this.users.save({ ...fields, password_hash: await hashPassword(password) });
    return created('User', user.id);
  }

  async update(actor: Principal, id: string, { password, ...fields }: UserUpdate): Promise<Status> {
    requireSelfOrAdmin(actor, id);
    const isAdmin = actor.role === 'admin';
    if (!isAdmin && fields.role && fields.role !== actor.role) {
      throw new ForbiddenException('Only an admin can change a role.');
    }
    const password_hash = password === undefined ? undefined : await hashPassword(password);
    await this.change(id, async (users, user) => {
      if (fields.role && fields.role !== 'admin') await requireAnotherAdmin(users, user, 'demoted');
      const password_version = password_hash ? user.password_version + 1 : undefined;
      await updateSent(users, id, {
        ...fields,
        role: isAdmin ? fields.role : undefined,
        password_hash,
        password_version,
      });
    });
    return done('User updated.');
  }

  async delete(id: string): Promise<Status> {
    await this.change(id, async (users, user) => {
      await requireAnotherAdmin(users, user, 'deleted');
      await users.delete(id);
    });
    return done('User deleted.');
  }

  /** One change at a time, or two admins could remove each other. */
  private async change(
    id: string,
    apply: (users: Repository<UserEntity>, user: UserEntity) => Promise<void>,
  ): Promise<void> {
    await this.users.manager.transaction(async (manager) => {
      await takeTurn(manager, 'users');
      const users = manager.getRepository(UserEntity);
      await apply(users, await findOr404(users, 'user', id));
    });
    await this.notices.changed('credentials');
  }
}

function requireSelfOrAdmin(actor: Principal, id: string): void {
  if (actor.role !== 'admin' && actor.id !== id) {
    throw new ForbiddenException("Only an admin can see or change another user's account.");
  }
}

async function requireAnotherAdmin(users: Repository<UserEntity>, user: UserEntity, verb: string): Promise<void> {
  if (user.role === 'admin' && !(await users.existsBy({ role: 'admin', id: Not(user.id) }))) {
    throw new ConflictException(`The last admin cannot be ${verb}. Make someone else an admin first.`);
  }
}
