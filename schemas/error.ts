import { type Static, Type } from '@sinclair/typebox';

export const ErrorAnswer = Type.Object(
  {
    error: Type.Object({
      code: Type.String({ description: 'The kind of fault, for programs.' }),
      message: Type.String({ description: 'What is wrong and how to mend it.' }),
      path: Type.Optional(Type.String({ description: 'A JSON Pointer to the fault in the request.' })),
    }),
  },
  { description: 'A refusal.' },
);
export type ErrorAnswer = Static<typeof ErrorAnswer>;
