import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import passport from 'passport';
import { Strategy } from 'passport-jwt';
import { Config } from '../platform/config/config';

export const SESSION_AUDIENCE = 'labwatch:session';

type Verify = (request: { token: string }, response: object, next: (error: Error) => void) => void;

/** Checks a JWT's signature and expiry. Requests and sockets carry it in different places, so it takes the bare token. */
@Injectable()
export class JwtStrategy extends PassportStrategy(Strategy) {
  constructor(config: Config) {
    super({
      jwtFromRequest: (request: { token: string }) => request.token,
      secretOrKey: config.secretKey,
      algorithms: ['HS256'],
      audience: SESSION_AUDIENCE,
    });
  }

  validate(claims: { jti: string }): string {
    return claims.jti;
  }

  sessionIdOf(token: string): Promise<string | null> {
    return new Promise((resolve, reject) => {
      const verify = passport.authenticate('jwt', (_error: unknown, id: string | false) =>
        resolve(id || null),
      ) as Verify;
      verify({ token }, {}, reject);
    });
  }
}
