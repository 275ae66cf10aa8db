// The words that begin a section. None is reserved, so a model may have a variable called "gen" or "end".
import { editDistance } from '../../input/wording.js';
import type { NameTable } from '../tables.js';
import { NAME_CHARACTER, SPACE, type Tokens } from './tokens.js';

/** Longer spellings come before those that begin them. */
const SPELLINGS = {
  objectives: '(?:min|max)\\w* multi-objectives?',
  minimize: 'min(?:imi[sz]e|imum)?',
  maximize: 'max(?:imi[sz]e|imum)?',
  rows: 'subject to|such that|s\\.t\\.?|st\\.?',
  bounds: 'bounds?',
  generalConstraints: 'general constraints?|gencons',
  generals: 'gen(?:erals?)?|int(?:egers?)?',
  binaries: 'bin(?:ary|aries)?',
  semis: 'semi(?:s|-continuous|-integers?)?',
  sets: 'sos[12]?',
  lazy: 'lazy constraints',
  cuts: 'user cuts',
  piecewise: 'pwl(?:obj)?',
  end: 'end',
};
export type Section = keyof typeof SPELLINGS;

const SECTIONS = Object.keys(SPELLINGS) as Section[];
const WORDS = Object.values(SPELLINGS).map((spelling) => `(${spelling.replaceAll(' ', `${SPACE}+`)})`);
/** What follows on the line is only looked at. */
const HEADING = new RegExp(
  `(?:${WORDS.join('|')})(?!(?!;)${NAME_CHARACTER}|\\[\\w+[\\],])(${SPACE}*:)?(?=${SPACE}*(free\\b|[^]|$))`,
  'iy',
);
const NOTHING = /^[\\;/]?$/;
const SIGN = /^[+\u2212-]$/;
const OPERATOR = /^(free|[<>=≤≥*^\]])$/i;
const LONE_WORD = /[a-z]{3,12}\s*$/iy;
const LATER_HEADINGS = ['Bounds', 'Generals', 'Integers', 'Binaries', 'End'];

export interface Heading {
  readonly section: Section;
  readonly length: number;
}

export const isObjective = (section?: Section): section is 'minimize' | 'maximize' =>
  section === 'minimize' || section === 'maximize';

export class Headings {
  /** The section being read. */
  section?: Section;
  /** Where its heading began. */
  private column = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly variables: NameTable,
  ) {}

  /** The heading that the next token begins, if it is not a variable or a label spelt like one. */
  next(): Heading | undefined {
    const { tokens } = this;
    const match = tokens.is('name') || tokens.is('label') ? tokens.match(HEADING) : null;
    if (match === null) return undefined;
    const section = SECTIONS.find((_, k) => match[k + 1] !== undefined)!;
    const [colon, follower] = match.slice(SECTIONS.length + 1);
    const isMeant = colon ? this.takesColon(section, follower) : this.isMeant(section, follower);
    return isMeant || this.section === undefined ? { section, length: match[0].length } : undefined;
  }

  /** The heading that a new word, alone on its line, may be a slip for. */
  misspelt(): string | undefined {
    const { tokens } = this;
    if (!tokens.startsLine || !tokens.match(LONE_WORD) || this.variables.has(tokens.word)) return undefined;
    const word = tokens.word.toLowerCase();
    return LATER_HEADINGS.find((heading) => editDistance(word, heading.toLowerCase()) <= heading.length / 3);
  }

  enter({ section, length }: Heading): void {
    this.section = section;
    this.column = this.tokens.column;
    this.tokens.skip(length);
  }

  private takesColon(section: Section, follower: string): boolean {
    return section === 'rows' ? isObjective(this.section) : section === 'bounds' && NOTHING.test(follower);
  }

  private isMeant(section: Section, follower: string): boolean {
    const { tokens } = this;
    const isVariable = this.variables.has(tokens.word);
    if (OPERATOR.test(follower)) return false;
    if (section === 'rows' && isObjective(this.section) && !isVariable) return true;
    if (SIGN.test(follower)) return section === 'bounds' && !isVariable;
    if (!NOTHING.test(follower)) return !isVariable;
    const isListed = this.section === 'generals' || this.section === 'binaries';
    if (!isVariable || !isListed) return true;
    if (!tokens.startsLine || tokens.column > this.column) return false;
    if (section === 'end') return true;
    throw tokens.error(`${tokens.found} could be a variable or a heading. Indent it if it is the variable.`);
  }
}
