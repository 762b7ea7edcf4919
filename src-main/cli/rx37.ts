import type { Command } from 'commander';
import { decodeCall, encodeCall, fromHex, toHex } from '../modes/stt/rx37/code.ts';
import { decodeText, encodeText } from '../modes/stt/rx37/text.ts';

const CALL_HELP = 'a call or locator: one long word, with no escapes';

export function register(program: Command): void {
  const rx37 = program.command('rx37').description('the base-37 text code of STT');
  rx37
    .command('encode')
    .description('print the shortest coding, in hex')
    .argument('<text>', 'printable ASCII')
    .option('--call', CALL_HELP)
    // A text may begin with a minus sign.
    .allowUnknownOption()
    .action((text: string, { call }: { call?: true }) => console.log(toHex((call ? encodeCall : encodeText)(text))));
  rx37
    .command('decode')
    .description('print the text')
    .argument('<hex...>', 'spaces are allowed')
    .option('--call', CALL_HELP)
    .action((groups: string[], { call }: { call?: true }) =>
      console.log((call ? decodeCall : decodeText)(fromHex(groups.join(' ')))),
    );
}
