// Checks everything in a request but its bulk data, against the schema that the OpenAPI document shows.
import {
  Kind,
  KindGuard,
  type Static,
  type TObject,
  type TSchema,
  Type,
  TypeRegistry,
} from '@sinclair/typebox';
import { type TypeCheck, TypeCompiler } from '@sinclair/typebox/compiler';
import { BULK } from '../../schemas/bulk.js';
import { isOneOrMany } from '../../schemas/spellings.js';
import { RequestError } from '../errors.js';
import { PUSHED_BYTES } from '../heap.js';
import { charge } from '../linalg/arena.js';
import { demandAtMost, MAX_ROWS } from './limits.js';
import { isEmpty, isList, isRecord } from './lists.js';
import { unknownField } from './unknown-field.js';
import { hintFault } from './vector.js';
import { describe, fault } from './wording.js';

/** A request after the check, in which no field but a bulk one is null. Bulk fields are still unchecked. */
export type Checked<Fields> = { [Key in keyof Fields]: Exclude<Fields[Key], null> };

/** A hint that does not fit is dropped unread, so its spelling is checked here. */
const HINT = 'facewalk.hint';
TypeRegistry.Set(HINT, (_schema, value) => {
  try {
    return hintFault(value, '') === undefined;
  } catch (error) {
    if (error instanceof RequestError) return false;
    throw error;
  }
});

/** The same schema with bulk data left unchecked, and with null no longer allowed in place of a field. */
function withoutBulk(schema: TSchema): TSchema {
  if (BULK in schema) return schema[BULK] === 'hint' ? Type.Unsafe({ [Kind]: HINT }) : Type.Unknown();
  if (KindGuard.IsArray(schema)) return { ...schema, items: withoutBulk(schema.items) };
  if (KindGuard.IsUnion(schema)) {
    return Type.Union(schema.anyOf.filter((member) => !KindGuard.IsNull(member)).map(withoutBulk));
  }
  if (!KindGuard.IsObject(schema)) return schema;
  const fields = Object.entries(schema.properties).map(([key, field]): [string, TSchema] => [
    key,
    KindGuard.IsOptional(field) ? Type.Optional(withoutBulk(field)) : withoutBulk(field),
  ]);
  return Type.Object(Object.fromEntries(fields), { additionalProperties: false });
}

const isTakenAsSent = (schema: TSchema): boolean => KindGuard.IsUnknown(schema) || schema[Kind] === HINT;

/**
 * Undoes what JSON writers do to shapes: R wraps a scalar in an array, MATLAB unwraps a one-entry array, and
 * each has its own way to write nothing. Works on a copy, and throws at the first unknown field.
 * schemas/accepted.ts states the same rules for the OpenAPI document.
 */
function reshape(value: unknown, schema: TSchema, path: string): unknown {
  if (isTakenAsSent(schema)) return value;
  if (isOneOrMany(schema)) return reshape(value, schema.anyOf[Array.isArray(value) ? 1 : 0], path);
  if (KindGuard.IsObject(schema)) {
    if (isRecord(value)) return reshapeFields(value, schema, path);
    throw fault('invalid_value', path, `is ${describe(value)}. It must be ${expectation(schema)}.`);
  }
  if (!KindGuard.IsArray(schema)) return isList(value) && value.length === 1 ? value[0] : value;
  if (value === null || value === undefined) return value;
  const list = isList(value) ? value : [value];
  demandAtMost(list.length, MAX_ROWS, 'entries in one list', path);
  charge(PUSHED_BYTES * list.length);
  return Array.from(list, (item, k) =>
    // An empty list in R, or an empty array in PHP, is written [] even where an object is meant.
    KindGuard.IsObject(schema.items) && isList(item) && item.length === 0
      ? {}
      : reshape(item, schema.items, `${path}/${k}`),
  );
}

/** A term has a default for every field, so {} is one. */
const isLeftOut = (value: unknown, schema: TSchema): boolean =>
  !isTakenAsSent(schema) && isEmpty(value) && !(isOneOrMany(schema) && isRecord(value));

function reshapeFields(value: Record<string, unknown>, schema: TObject, path: string): object {
  // A model file's warnings travel under a symbol.
  const fields: Record<PropertyKey, unknown> = {};
  for (const key of Object.getOwnPropertySymbols(value)) fields[key] = Reflect.get(value, key);
  for (const [key, field] of Object.entries(value)) {
    if (field === undefined) continue;
    if (!Object.hasOwn(schema.properties, key)) throw unknownField(key, Object.keys(schema.properties), path);
    const expected = schema.properties[key];
    if (KindGuard.IsOptional(expected) && isLeftOut(field, expected)) continue;
    fields[key] = reshape(field, expected, `${path}/${key}`);
  }
  return fields;
}

function expectation(schema: TSchema): string {
  if (KindGuard.IsLiteral(schema)) return JSON.stringify(schema.const);
  if (KindGuard.IsUnion(schema)) return schema.anyOf.map(expectation).join(' or ');
  if (KindGuard.IsBoolean(schema)) return 'true or false';
  if (KindGuard.IsString(schema)) return 'a string';
  if (KindGuard.IsObject(schema))
    return `an object, with fields among ${Object.keys(schema.properties).join(', ')}`;
  if (KindGuard.IsArray(schema))
    return schema.maxItems ? `an array of ${schema.maxItems} numbers` : 'an array';
  if (!KindGuard.IsNumber(schema) && !KindGuard.IsInteger(schema)) return 'an array of numbers';
  const { minimum, maximum } = schema;
  const kind = KindGuard.IsInteger(schema) ? 'a whole number' : 'a finite number';
  if (minimum === undefined) return kind;
  return maximum === undefined ? `${kind}, at least ${minimum}` : `${kind} from ${minimum} to ${maximum}`;
}

function firstFault(check: TypeCheck<TSchema>, request: unknown, prefix: string): RequestError {
  const { path, schema, value } = check.Errors(request).First()!;
  if (schema[Kind] === HINT) return hintFault(value, prefix + path)!;
  const found = Array.isArray(value) ? `an array of length ${value.length}` : describe(value);
  const code = value === undefined ? 'missing_field' : 'invalid_value';
  return fault(code, prefix + path, `is ${found}. It must be ${expectation(schema)}.`);
}

/** A checker for the requests of `schema`. It is compiled on first use, and never changes its argument. */
export function envelope<Schema extends TObject>(
  schema: Schema,
): (request: unknown, path?: string) => Checked<Static<Schema>> {
  let check: TypeCheck<TSchema> | undefined;
  return (request, path = '') => {
    check ??= TypeCompiler.Compile(withoutBulk(schema));
    if (check.Check(request)) return request as Checked<Static<Schema>>;
    const reshaped = reshape(request, check.Schema(), path);
    if (check.Check(reshaped)) return reshaped as Checked<Static<Schema>>;
    throw firstFault(check, reshaped, path);
  };
}
