// MPS and QPS files, in free or fixed form.
import { RequestError } from '../../errors.js';
import { borrowing, type Loan } from '../../heap.js';
import { quote } from '../../input/wording.js';
import { FileError, type ModelFile, type Sense } from '../model-file.js';
import { Lines, MpsError } from './lines.js';
import { Model } from './model.js';
import { Quadratic } from './quadratic.js';
import { Sections } from './sections.js';
import { followWriter } from './writer.js';

const QUADRATIC = ['QUADOBJ', 'QMATRIX', 'QSECTION', 'QUADS', 'HESSIAN'];
const PREAMBLE = ['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME'];
const UNSUPPORTED = new Map([
  ['QCMATRIX', 'Quadratic constraints'],
  ['CSECTION', 'Conic constraints'],
  ['SOS', 'Special ordered sets'],
  ['SETS', 'Special ordered sets'],
  ['INDICATORS', 'Indicator constraints'],
  ['GENCONS', 'General constraints'],
  ['PWLOBJ', 'Piecewise-linear objectives'],
  ['LAZYCONS', "An integer program's lazy constraints"],
  ['USERCUTS', "An integer program's cuts"],
]);
const KEYWORDS = new Set([
  ...PREAMBLE,
  'ROWS',
  'COLUMNS',
  'RHS',
  'RANGES',
  'BOUNDS',
  ...QUADRATIC,
  'ENDATA',
  ...UNSUPPORTED.keys(),
]);

class MpsReader {
  private readonly sections: Sections;
  private section = '';
  private ended = false;

  constructor(
    private readonly lines: Lines,
    private readonly fixed: boolean,
    private readonly model = new Model(),
  ) {
    this.sections = new Sections(lines, model);
  }

  read(): Model {
    const { lines, model } = this;
    while (lines.next()) {
      if (this.isDollarComment()) continue;
      const keyword = this.keyword();
      if (keyword !== undefined) this.begin(keyword);
      else if (this.section !== 'ENDATA') this.data();
    }
    if (!this.ended) throw lines.error('The file ends without ENDATA. It may have been cut off.');
    if (model.columns.size === 0) throw lines.error('The file has no variables. List them under COLUMNS.');
    if (model.objectiveName !== undefined && !model.isObjective(model.objectiveName)) {
      throw lines.error(`OBJNAME is ${quote(model.objectiveName)}, but no later N row has that name.`);
    }
    return model;
  }

  /** A name may begin with $ too, so such a line is data if it has the form of data. */
  private isDollarComment(): boolean {
    const { fields } = this.lines;
    if (fields[0][0] !== '$') return false;
    if (fields[0] === '$') return true;
    const { rows, columns } = this.model;
    const isName = (field = ''): boolean => rows.has(field) || columns.has(field);
    const isData = isName(fields[0]) || (isName(fields[1]) && /^[+-]?[\d.]/.test(fields[2] ?? ''));
    return !isData && !/MARKER['"]$/i.test(fields[1] ?? '');
  }

  /** The section that this line begins, if any. Free-form data need not be indented, and RHS is a common set name. */
  private keyword(): string | undefined {
    const { fields, indented } = this.lines;
    const opening = this.section === '' || PREAMBLE.includes(this.section);
    if (fields.length > 2 && indented && !opening) return undefined;
    const word = fields[0].toUpperCase();
    if (!KEYWORDS.has(word)) return undefined;
    if (fields.length === 1 || opening || word === 'QSECTION' || word === 'QCMATRIX') return word;
    const couldBeData = fields.length > 2 && word !== 'CSECTION' && !/^[$*]/.test(fields[1]);
    return indented || couldBeData ? undefined : word;
  }

  private begin(keyword: string): void {
    const { lines, model } = this;
    if (UNSUPPORTED.has(keyword)) throw lines.unsupported(`${UNSUPPORTED.get(keyword)} (${keyword})`);
    // One dialect puts the quadratic terms after ENDATA, as if in a second file.
    if (this.ended && keyword !== 'NAME' && keyword !== 'ENDATA' && !QUADRATIC.includes(keyword)) {
      throw lines.error(`${keyword} comes after ENDATA. Send one problem at a time.`);
    }
    this.section = keyword;
    if (keyword !== 'NAME') this.ended = keyword === 'ENDATA';
    if (keyword.startsWith('OBJSENS') && lines.fields.length > 1) this.sections.sense(lines.fields[1]);
    if (keyword === 'OBJNAME' && lines.fields.length > 1) model.objectiveName = lines.rest();
    if (QUADRATIC.includes(keyword)) this.beginQuadratic(keyword);
  }

  private beginQuadratic(keyword: string): void {
    const { lines, model } = this;
    const row = keyword === 'QSECTION' ? lines.rest() : '';
    if (row !== '' && !model.isObjective(row)) {
      if (!model.rows.has(row)) throw lines.error(`The row ${quote(row)} is not in ROWS.`);
      throw lines.unsupported(`Quadratic constraints (QSECTION for the row ${quote(row)})`);
    }
    if (model.quadratic !== undefined)
      throw lines.error('The objective already has a quadratic section. Keep one.');
    model.quadratic = new Quadratic(keyword === 'QMATRIX');
  }

  /** A field that begins with $ or * begins a comment, unless it is a name. */
  private dropComment(): void {
    const { fields } = this.lines;
    const { rows, columns } = this.model;
    for (let k = this.section === 'ROWS' ? 2 : 1; k < fields.length; k++) {
      const first = fields[k][0];
      if ((first === '$' || first === '*') && !rows.has(fields[k]) && !columns.has(fields[k]))
        fields.length = k;
    }
  }

  private data(): void {
    const { lines, sections, section } = this;
    if (section === 'OBJSENSE' || section === 'OBJSENS') return sections.sense(lines.fields.join(' '));
    if (section === 'OBJNAME') {
      this.model.objectiveName = lines.fields.join(' ');
      return;
    }
    if (section === 'NAME' && lines.indented && lines.fields.length === 1) return;
    if (section === '' || section === 'NAME' || (!lines.indented && lines.fields.length === 1)) {
      throw lines.error(
        `Expected a section such as ROWS or COLUMNS, but found ${quote(lines.fields.join(' '))}. A comment begins with *.`,
      );
    }
    if (this.fixed) lines.splitFixed();
    if (lines.fields.length === 0) return;
    // The fixed form gives no meaning to the rest of a row's line.
    if (this.fixed && section === 'ROWS') lines.fields.splice(2);
    this.dropComment();
    if (section === 'COLUMNS') sections.column();
    else if (section === 'ROWS') sections.row();
    else if (section === 'RHS') sections.rowValues('rhs');
    else if (section === 'RANGES') sections.rowValues('range');
    else if (section === 'BOUNDS') sections.bound();
    else sections.quadratic(this.model.quadratic!);
  }
}

/** The free form reads nearly every file. Names with spaces break it, and then the fixed form is tried. */
function readEitherForm(bytes: Buffer, loan: Loan): Model {
  const lines = new Lines(bytes);
  if (lines.isOneLine && (bytes.includes('COLUMNS') || bytes.includes('columns'))) {
    throw new RequestError(
      'invalid_mps',
      'The MPS body is all on one line. curl -d strips the newlines from a file: use curl --data-binary @FILE.',
    );
  }
  try {
    return new MpsReader(lines, false).read();
  } catch (asFree) {
    if (!(asFree instanceof MpsError) || asFree.code !== 'invalid_mps') throw asFree;
    loan.repay();
    try {
      return new MpsReader(new Lines(bytes), true).read();
    } catch (asFixed) {
      throw asFixed instanceof FileError && asFixed.line <= asFree.line ? asFree : asFixed;
    }
  }
}

/** Call it inside `scoped`. `sense` overrides the file's. */
export function parseMps(bytes: Buffer, sense?: Sense): ModelFile {
  return borrowing((loan) => {
    const model = readEitherForm(bytes, loan);
    followWriter(model, bytes, sense);
    return model.toFile();
  });
}
