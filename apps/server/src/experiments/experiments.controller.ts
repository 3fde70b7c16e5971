import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import {
  Created,
  Experiment,
  ExperimentCreate,
  ExperimentQuery,
  ExperimentSummary,
  ExperimentUpdate,
  Note,
  NoteCreate,
  pageOf,
  Status,
  type Page,
} from '@labwatch/contracts';
import { Actor, Allow, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { ExperimentsService } from './experiments.service';
import { NotesService } from './notes.service';

@Controller(`${API}/experiments`)
export class ExperimentsController {
  constructor(
    private readonly experiments: ExperimentsService,
    private readonly notes: NotesService,
  ) {}

  @Get()
  @Allow('viewer')
  @Returns(pageOf(Experiment))
  list(@Query({ schema: ExperimentQuery }) query: ExperimentQuery): Promise<Page<Experiment>> {
    return this.experiments.list(query);
  }

  @Post()
  @Allow('operator')
  @Returns(Created, 201)
  create(@Actor() actor: Principal, @Body({ schema: ExperimentCreate }) body: ExperimentCreate): Promise<Created> {
    return this.experiments.create(actor, body);
  }

  @Get(':id')
  @Allow('viewer')
  @Returns(Experiment)
  get(@Param('id') id: string): Promise<Experiment> {
    return this.experiments.get(id);
  }

  @Put(':id')
  @Allow('operator')
  @Returns(Status)
  update(@Param('id') id: string, @Body({ schema: ExperimentUpdate }) body: ExperimentUpdate): Promise<Status> {
    return this.experiments.update(id, body);
  }

  @Put(':id/stop')
  @Allow('operator')
  @Returns(Status)
  stop(@Actor() actor: Principal, @Param('id') id: string): Promise<Status> {
    return this.experiments.stop(actor, id);
  }

  @Delete(':id')
  @Allow('operator')
  @Returns(Status)
  delete(@Param('id') id: string): Promise<Status> {
    return this.experiments.delete(id);
  }

  @Get(':id/summary')
  @Allow('viewer')
  @Returns(ExperimentSummary)
  summary(@Param('id') id: string): Promise<ExperimentSummary> {
    return this.experiments.summary(id);
  }

  @Get(':id/notes')
  @Allow('viewer')
  @Returns(Note.array())
  listNotes(@Param('id') id: string): Promise<Note[]> {
    return this.notes.list(id);
  }

  @Post(':id/notes')
  @Allow('operator')
  @Returns(Created, 201)
  addNote(
    @Actor() actor: Principal,
    @Param('id') id: string,
    @Body({ schema: NoteCreate }) body: NoteCreate,
  ): Promise<Created> {
    return this.notes.create(actor, id, body);
  }

  @Delete(':id/notes/:noteId')
  @Allow('operator')
  @Returns(Status)
  deleteNote(@Param('id') id: string, @Param('noteId') noteId: string): Promise<Status> {
    return this.notes.delete(id, noteId);
  }
}
