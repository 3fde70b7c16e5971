import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import {
  Command,
  CommandCreate,
  CommandQuery,
  Hold,
  OutputState,
  pageOf,
  Status,
  type Page,
} from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { CommandLog } from './command-log';
import { CommandsService } from './commands.service';
import { HoldsService } from './holds.service';

@Controller(API)
export class CommandsController {
  constructor(
    private readonly commands: CommandsService,
    private readonly log: CommandLog,
    private readonly holds: HoldsService,
  ) {}

  @Post('commands')
  @Allow('operator')
  @Returns(Command, 202)
  create(@Actor() actor: Principal, @Body({ schema: CommandCreate }) body: CommandCreate): Promise<Command> {
    return this.commands.create(actor, body);
  }

  @Get('commands')
  @Allow('viewer')
  @Returns(pageOf(Command))
  list(@Query({ schema: CommandQuery }) query: CommandQuery): Promise<Page<Command>> {
    return this.log.list(query);
  }

  @Get('commands/:id')
  @Allow('viewer')
  @Returns(Command)
  get(@Param('id') id: string): Promise<Command> {
    return this.log.get(id);
  }

  @Get('outputs')
  @Allow('viewer')
  @Returns(z.array(OutputState))
  listOutputs(): Promise<OutputState[]> {
    return this.holds.outputStates();
  }

  @Get('holds')
  @Allow('viewer')
  @Returns(z.array(Hold))
  listHolds(): Promise<Hold[]> {
    return this.holds.list();
  }

  @Post('holds/:id/release')
  @Allow('operator')
  @Returns(Status)
  releaseHold(@Actor() actor: Principal, @Param('id') id: string): Promise<Status> {
    return this.holds.release(actor, id);
  }
}
