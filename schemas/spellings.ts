// What requests are built from, and what JSON writers do to their shapes.
import {
  KindGuard,
  type TArray,
  type TObject,
  type TProperties,
  type TSchema,
  type TUnion,
  Type,
} from '@sinclair/typebox';

/** An object in which an unknown field is an error. */
export const Closed = <Fields extends TProperties>(fields: Fields, description: string) =>
  Type.Object(fields, { additionalProperties: false, description });

/** A field that may be left out or null. */
export const Omissible = <Schema extends TSchema>(schema: Schema, description = schema.description) =>
  Type.Optional(Type.Union([schema, Type.Null()], { description }));

/** An object, or a list of them. */
export const OneOrMany = <Each extends TObject>(each: Each) => Type.Union([each, Type.Array(each)]);

export const isOneOrMany = (schema: TSchema): schema is TUnion<[TObject, TArray]> =>
  KindGuard.IsUnion(schema) && KindGuard.IsObject(schema.anyOf[0]) && KindGuard.IsArray(schema.anyOf[1]);

/** An array of one entry, which is how R writes a scalar. */
export const Wrapped = <Schema extends TSchema>(schema: Schema, description?: string) =>
  Type.Array(schema, { minItems: 1, maxItems: 1, description });

export const EmptyList = Type.Array(Type.Unknown(), { maxItems: 0 });

export const Nothing = Type.Union(
  [Type.Null(), Type.Array(EmptyList, { maxItems: 1 }), Type.Object({}, { additionalProperties: false })],
  { description: 'null, [], [[]] or {}: the same as leaving it out.' },
);
