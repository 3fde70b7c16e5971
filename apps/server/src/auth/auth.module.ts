import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { LogsModule } from '../logs/logs.module';
import { TokensModule } from '../tokens/tokens.module';
import { UsersModule } from '../users/users.module';
import { AccessGuard } from './access.guard';
import { AuthController } from './auth.controller';
import { AuthService } from './auth.service';
import { Authenticator } from './authenticator';
import { DownloadTickets } from './download-tickets';
import { JwtStrategy } from './jwt.strategy';
import { SessionEntity } from './session.entity';
import { SocketGate } from './socket-gate';

@Module({
  imports: [TypeOrmModule.forFeature([SessionEntity]), UsersModule, TokensModule, LogsModule],
  controllers: [AuthController],
  providers: [
    AuthService,
    Authenticator,
    DownloadTickets,
    JwtStrategy,
    SocketGate,
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
  exports: [SocketGate],
})
export class AuthModule {}
