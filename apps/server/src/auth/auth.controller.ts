import { Body, Controller, Get, Post } from '@nestjs/common';
import { DownloadLinkRequest, DownloadTicket, Login, LoginRequest, SsoConfig, Status, User } from '@labwatch/contracts';
import { Actor, Allow, Public, type Principal } from '../platform/http/access';
import { API, Returns } from '../platform/http/replies';
import { UsersService } from '../users/users.service';
import { AuthService } from './auth.service';
import { DownloadTickets } from './download-tickets';

@Controller(`${API}/auth`)
export class AuthController {
  constructor(
    private readonly auth: AuthService,
    private readonly users: UsersService,
    private readonly tickets: DownloadTickets,
  ) {}

  @Post('login')
  @Public()
  @Returns(Login)
  login(@Body({ schema: LoginRequest }) body: LoginRequest): Promise<Login> {
    return this.auth.login(body);
  }

  @Post('logout')
  @Allow('viewer')
  @Returns(Status)
  logout(@Actor() actor: Principal): Promise<Status> {
    return this.auth.logout(actor);
  }

  @Post('refresh')
  @Allow('viewer')
  @Returns(Login)
  refresh(@Actor() actor: Principal): Promise<Login> {
    return this.auth.refresh(actor);
  }

  @Get('me')
  @Allow('viewer')
  @Returns(User)
  me(@Actor() actor: Principal): Promise<User> {
    return this.users.get(actor, actor.id);
  }

  @Post('download-link')
  @Allow('viewer', 'read')
  @Returns(DownloadTicket)
  async downloadLink(
    @Actor() actor: Principal,
    @Body({ schema: DownloadLinkRequest }) body: DownloadLinkRequest,
  ): Promise<DownloadTicket> {
    return { ticket: await this.tickets.issue(actor.credential, body.path) };
  }

  @Get('sso/config')
  @Public()
  @Returns(SsoConfig)
  ssoConfig(): SsoConfig {
    return { enabled: false, provider_name: 'SSO', authorize_url: null };
  }
}
