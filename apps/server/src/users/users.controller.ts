import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Created, ListQuery, pageOf, Status, User, UserCreate, UserUpdate, type Page } from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { UsersService } from './users.service';

@Controller(`${API}/users`)
export class UsersController {
  constructor(private readonly users: UsersService) {}

  @Get()
  @Allow('admin')
  @Returns(pageOf(User))
  list(@Query({ schema: ListQuery }) query: ListQuery): Promise<Page<User>> {
    return this.users.list(query);
  }

  @Post()
  @Allow('admin')
  @Returns(Created, 201)
  create(@Body({ schema: UserCreate }) body: UserCreate): Promise<Created> {
    return this.users.create(body);
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(User)
  get(@Actor() actor: Principal, @Param('id') id: string): Promise<User> {
    return this.users.get(actor, id);
  }

  @Put(':id')
  @Allow('viewer')
  @Returns(Status)
  update(
    @Actor() actor: Principal,
    @Param('id') id: string,
    @Body({ schema: UserUpdate }) body: UserUpdate,
  ): Promise<Status> {
    return this.users.update(actor, id, body);
  }

  @Delete(':id')
  @Allow('admin')
  @Returns(Status)
  delete(@Param('id') id: string): Promise<Status> {
    return this.users.delete(id);
  }
}
