// A request's schema says what the solver is given. This widens it to what a caller may send, by the rules that
// `reshape` in src/input/envelope.ts undoes.
import { KindGuard, type TObject, type TSchema, Type } from '@sinclair/typebox';
import { BULK } from './bulk.js';
import { EmptyList, Nothing, Wrapped } from './spellings.js';

function spellingsOf(schema: TSchema): TSchema[] {
  if (KindGuard.IsObject(schema)) return [accepted(schema)];
  if (!KindGuard.IsArray(schema)) return [schema, Wrapped(schema)];
  const entries = spellingsOf(schema.items);
  const isOfObjects = KindGuard.IsObject(schema.items);
  const list = { ...schema, items: Type.Union(isOfObjects ? [...entries, EmptyList] : entries) };
  return (schema.minItems ?? 0) > 1 ? [list] : [list, entries[0]];
}

/** Bulk data lists its own spellings, but a sparse matrix has fields that are not bulk. */
const acceptedForm = (form: TSchema): TSchema => (KindGuard.IsObject(form) ? accepted(form) : form);

function acceptedField(field: TSchema): TSchema {
  if (KindGuard.IsUnknown(field)) return field;
  const { description } = field;
  if (Object.hasOwn(field, BULK)) return { ...field, anyOf: (field.anyOf as TSchema[]).map(acceptedForm) };
  const isOmissible = KindGuard.IsUnion(field) && field.anyOf.some(KindGuard.IsNull);
  const spellings = spellingsOf(isOmissible ? field.anyOf[0] : field);
  if (KindGuard.IsOptional(field)) spellings.push(Nothing);
  return spellings.length === 1 ? spellings[0] : Type.Union(spellings, { description });
}

/** The schema of every object that is read as one of `schema`. It is for publishing, not for TypeBox's checker. */
export function accepted(schema: TObject): TSchema {
  const fields = Object.entries(schema.properties).map(
    ([key, field]) => [key, acceptedField(field)] as const,
  );
  return { ...schema, properties: Object.fromEntries(fields) };
}
