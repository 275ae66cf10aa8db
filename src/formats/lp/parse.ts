// Files in CPLEX LP format.
import { borrowing } from '../../heap.js';
import { FileError, type ModelFile, type Sense } from '../model-file.js';
import { NumberList } from '../tables.js';
import { expected } from './expression.js';
import { type Heading, Headings, isObjective, type Section } from './headings.js';
import { Model } from './model.js';
import { foldObjectiveRow } from './objective-row.js';
import { Statements } from './statements.js';
import { Tokens } from './tokens.js';

/** Some writers give the heading with nothing under it, so it is the first statement that is refused. */
const UNSUPPORTED: Partial<Record<Section, string>> = {
  objectives: 'Several objectives',
  generalConstraints: 'General constraints',
  semis: 'Semi-continuous variables',
  sets: 'Special ordered sets',
  lazy: "An integer program's lazy constraints",
  cuts: "An integer program's cuts",
  piecewise: 'Piecewise-linear objectives',
};
/** GLPK keeps the objective's constant in a comment, and does not read it back. */
const CONSTANT_COMMENT = /^\\\* constant term = (\S{1,32}) \*\\/;

class LpReader {
  private readonly model = new Model();
  private readonly headings: Headings;
  private readonly statements: Statements;
  /** Their bounds are settled last, as Bounds may come after Binaries. */
  private readonly binaries = new NumberList();

  constructor(private readonly tokens: Tokens) {
    this.headings = new Headings(tokens, this.model.columns);
    this.statements = new Statements(tokens, this.model, this.headings);
    tokens.onComment = (comment) => this.noteConstant(comment);
  }

  read(sense: Sense | undefined): Model {
    const { tokens, headings, model, binaries } = this;
    tokens.advance();
    while (headings.section !== 'end') {
      if (tokens.is('end'))
        throw tokens.error('The file ends without a line "End". It may have been cut off.');
      const heading = headings.next();
      if (heading === undefined) this.statementOrSlip();
      else this.begin(heading);
    }
    if (model.columns.size === 0) throw tokens.error('The file has no variables.');
    if (!tokens.is('end')) throw expected(tokens, 'nothing after End', 'Send one problem, with End last.');
    for (let k = 0; k < binaries.length; k++) model.columns.makeBinary(binaries.get(k));
    model.sense = sense ?? model.sense;
    if (model.quadraticRow !== undefined) foldObjectiveRow(model, model.quadraticRow);
    return model;
  }

  private begin(heading: Heading): void {
    const { tokens, headings } = this;
    const [from, to] = [headings.section, heading.section];
    if (isObjective(to) && from !== undefined)
      throw tokens.error('A model has one objective, which comes first.');
    if (to === 'rows' && from !== undefined && from !== 'rows' && !isObjective(from))
      throw tokens.error('The constraints must come straight after the objective.');
    headings.enter(heading);
    if (!isObjective(to)) return;
    if (to === 'maximize') this.model.sense = to;
    this.statements.objective();
  }

  /** A misspelt heading reads as the start of a statement, which then fails further on. */
  private statementOrSlip(): void {
    const { tokens } = this;
    const meant = this.headings.misspelt();
    if (meant === undefined) return this.statement();
    const { found, line } = tokens;
    try {
      this.statement();
    } catch (error) {
      if (!(error instanceof FileError) || error.code !== 'invalid_lp') throw error;
      throw tokens.error(`${found} was read as a variable. Did you mean ${meant}? ${error.reason}`, line);
    }
  }

  private statement(): void {
    const { tokens, statements } = this;
    const { section } = this.headings;
    if (section === undefined) throw expected(tokens, 'Minimize or Maximize', 'A comment begins with \\.');
    if (section === 'rows') return statements.row();
    if (section === 'bounds') return statements.bound();
    if (section !== 'generals' && section !== 'binaries') throw tokens.unsupported(UNSUPPORTED[section]!);
    const column = statements.readListed();
    this.model.columns.makeInteger(column);
    if (section === 'binaries') this.binaries.push(column);
  }

  private noteConstant(comment: string): void {
    const constant = Number(CONSTANT_COMMENT.exec(comment)?.[1]);
    if (!constant) return;
    const message = `The constant ${constant} is only a comment, so the objective's value leaves it out. To count it, write it as a term.`;
    this.model.warnings.add('lp_constant_comment', this.tokens.line, message);
  }
}

/** What is wrong with the file as a whole, if its form shows that. */
function likelyCause({ isOneLine, hasSemicolons }: Tokens, bytes: Buffer): string | undefined {
  if (hasSemicolons && /^\s*(max|min)\w*\s*:/im.test(bytes.toString('latin1', 0, 1024)))
    return "This looks like lp_solve's own LP format, which is not read: have it write MPS with -wfmps.";
  if (isOneLine)
    return 'The body is all on one line. curl -d strips the newlines from a file: use curl --data-binary @FILE.';
  return undefined;
}

/** Call it inside `scoped`. `sense` overrides the file's. */
export function parseLp(bytes: Buffer, sense?: Sense): ModelFile {
  return borrowing(() => {
    const tokens = new Tokens(bytes);
    try {
      return new LpReader(tokens).read(sense).toFile();
    } catch (error) {
      if (!(error instanceof FileError) || error.code !== 'invalid_lp') throw error;
      const cause = likelyCause(tokens, bytes);
      throw cause === undefined ? error : tokens.error(`${error.reason} ${cause}`, error.line);
    }
  });
}
