// Where the crew's own mail programs hand in what they have written (RFC 6409).
import type { SMTPServerAuthentication, SMTPServerAuthenticationResponse } from 'smtp-server';
import { ONBOARD_DOMAIN } from '../../../src-shared/mail/addresses.ts';
import type { Letter } from '../message/letter.ts';
import { refusalFor, type Endpoint, type MailServer } from './listening.ts';
import { SignInQueue, WRONG_PASSWORD, type SignIn } from './sign-in.ts';
import { serveSmtp } from './smtp.ts';

export interface SubmissionOptions extends Endpoint {
  signIn: SignIn;
  /** The sender in the letter is whatever the client claimed. */
  submit: (accountId: number, letter: Letter) => Promise<void>;
}

export function serveSubmission({ signIn, submit, ...endpoint }: SubmissionOptions): Promise<MailServer> {
  const signIns = new SignInQueue(signIn);

  /** The reply codes are those of RFC 4954 §6. */
  async function judge(
    clientAddress: string,
    { username, password }: SMTPServerAuthentication,
  ): Promise<SMTPServerAuthenticationResponse> {
    try {
      const accountId = await signIns.attempt(clientAddress, username ?? '', password ?? '');
      // In an object, since the library takes an id of 0 for nobody.
      return accountId === undefined ? { responseCode: 535, message: WRONG_PASSWORD } : { user: { accountId } };
    } catch (error) {
      const { isPermanent, text } = refusalFor(error);
      return { responseCode: isPermanent ? 535 : 454, message: text };
    }
  }

  return serveSmtp(endpoint, {
    options: {
      name: ONBOARD_DOMAIN,
      authMethods: ['PLAIN', 'LOGIN'],
      allowInsecureAuth: true,
      onAuth: (auth, session, reply) => void judge(session.remoteAddress, auth).then((verdict) => reply(null, verdict)),
    },
    take: (letter, session) => submit(session.user.accountId, letter),
  });
}
