import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiToken, ListQuery, NewApiToken, pageOf, Status, TokenCreate, type Page } from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { TokensService } from './tokens.service';

@Controller(`${API}/tokens`)
export class TokensController {
  constructor(private readonly tokens: TokensService) {}

  @Get()
  @Allow('viewer')
  @Returns(pageOf(ApiToken))
  list(@Actor() actor: Principal, @Query({ schema: ListQuery }) query: ListQuery): Promise<Page<ApiToken>> {
    return this.tokens.list(actor, query);
  }

  @Post()
  @Allow('viewer')
  @Returns(NewApiToken, 201)
  create(@Actor() actor: Principal, @Body({ schema: TokenCreate }) body: TokenCreate): Promise<NewApiToken> {
    return this.tokens.create(actor, body);
  }

  @Delete(':id')
  @Allow('viewer')
  @Returns(Status)
  delete(@Actor() actor: Principal, @Param('id') id: string): Promise<Status> {
    return this.tokens.delete(actor, id);
  }
}
