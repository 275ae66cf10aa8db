// The OpenAPI document, made from the schemas that check the requests, and the page that shows it.
import swagger, { type StaticDocumentSpec } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import { KindGuard, Type, type TSchema } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { accepted } from '../../schemas/accepted.js';
import * as batch from '../../schemas/batch.js';
import * as bulk from '../../schemas/bulk.js';
import { ErrorAnswer } from '../../schemas/error.js';
import * as nondegeneracy from '../../schemas/nondegeneracy.js';
import * as path from '../../schemas/path.js';
import * as problem from '../../schemas/problem.js';
import * as progress from '../../schemas/progress.js';
import * as sensitivity from '../../schemas/sensitivity.js';
import * as shapes from '../../schemas/shapes.js';
import * as solve from '../../schemas/solve.js';
import { Nothing } from '../../schemas/spellings.js';
import { CONTENT_ENCODINGS } from '../formats/decode.js';
import { OPERATIONS, parametersOf, type Operation, type OperationName } from '../workers/operations.js';
import { ANSWERS, LP_FILE, MPS_FILE, REQUESTS } from './openapi-examples.js';
import { GUIDES, INTRODUCTION } from './openapi-guide.js';
import { version } from './package.js';
import { NDJSON_TYPE } from './progress-stream.js';
import type { Settings } from './settings.js';

const EXPORTED = Object.entries({
  ...shapes,
  ...bulk,
  ...problem,
  ...progress,
  ...sensitivity,
  ...solve,
  ...batch,
  ...path,
  ...nondegeneracy,
  Nothing,
  ErrorAnswer,
})
  .filter(([, value]) => KindGuard.IsSchema(value))
  .reverse() as [string, TSchema][];
const ANSWER_SCHEMAS = JSON.stringify(Object.values(OPERATIONS).map(({ answer }) => answer));

/**
 * An exported schema is known by its export's name, which generated clients then use for its type. So is an
 * object as requests may spell it, with "Input" added if answers have the plain one.
 */
const NAMES = new Map(
  EXPORTED.flatMap(([name, schema]): [string, string][] => {
    const plain = JSON.stringify(schema);
    if (!KindGuard.IsObject(schema)) return [[plain, name]];
    return [
      [JSON.stringify(accepted(schema)), ANSWER_SCHEMAS.includes(plain) ? `${name}Input` : name],
      [plain, name],
    ];
  }),
);

const REFUSALS = {
  400: 'The request is malformed.',
  401: 'Keys are on, and the key is missing or wrong.',
  408: 'The request arrived too slowly.',
  413: 'The request is past a limit of bytes, dimensions, nesting or memory.',
  415: 'The Content-Encoding is not one that is read.',
  429: 'Past the rate limit. See Retry-After.',
  500: 'The service failed on this request.',
  503: 'The queue is full, or the server is shutting down. See Retry-After.',
  504: 'The work ran well past its time limit and was stopped.',
};

export async function addDocs(app: FastifyInstance, settings: Settings): Promise<void> {
  const document = describeService(settings) as StaticDocumentSpec['document'];
  await app.register(swagger, { mode: 'static', specification: { document } });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    theme: { title: 'facewalk API' },
    uiConfig: { layout: 'BaseLayout' },
  });
  app.get('/openapi.json', () => document);
}

function describeService({ apiKeys }: Settings): object {
  const operations = Object.entries(OPERATIONS).map(([name, operation]) => [
    operation.route,
    { post: describeOperation(name as OperationName, operation) },
  ]);
  const paths = { ...(Object.fromEntries(operations) as object), ...describeMonitoring() };
  const schemas: Record<string, unknown> = {};
  // No path refers to it, so it is entered by itself.
  withReferences(progress.ProgressLine, schemas);
  return {
    openapi: '3.1.0',
    info: { title: 'facewalk', version, description: INTRODUCTION },
    security: apiKeys.length > 0 ? [{ key: [] }] : [],
    paths: withReferences(paths, schemas),
    components: { schemas, securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
  };
}

const reply = (text: string, schema: TSchema, type = 'application/json') => ({
  description: text,
  content: { [type]: { schema } },
});

function describeBody(name: OperationName, operation: Operation): object {
  // A model file cannot hold a required field such as `cases`, so alone it would be refused.
  const shown = (example: string) => (operation.request.required?.length ? {} : { example });
  const file = Type.String({
    format: 'binary',
    description: 'A JSON, LP, MPS or QPS file, plain or gzipped.',
  });
  const form = Type.Object({ file, ...parametersOf(operation) }, { description: 'A file, and options.' });
  return {
    required: true,
    description: `Its content tells its format. Content-Encoding may be ${CONTENT_ENCODINGS.join(', ')}.`,
    content: {
      'application/json': { schema: accepted(operation.request), examples: REQUESTS[name] },
      'text/x-lp': { schema: Type.String({ description: 'A file in CPLEX LP format.' }), ...shown(LP_FILE) },
      'text/x-mps': { schema: Type.String({ description: 'An MPS or QPS file.' }), ...shown(MPS_FILE) },
      'application/octet-stream': { schema: file },
      'multipart/form-data': { schema: form },
    },
  };
}

/** The stream is not listed as a second type, as generated clients would then take any answer for a line of it. */
const describeAnswer = (name: OperationName, { answer }: Operation): object => ({
  description:
    `The answer. With \`Accept: ${NDJSON_TYPE}\` it is the last of several lines of JSON, and each line ` +
    'before it is a ProgressLine. A late error is then the last line.',
  content: { 'application/json': { schema: answer, example: ANSWERS[name] } },
});

function describeOperation(operationId: OperationName, operation: Operation): object {
  const refusals = Object.entries(REFUSALS).map(([status, text]) => [status, reply(text, ErrorAnswer)]);
  return {
    operationId,
    tags: ['Solving'],
    summary: operation.title,
    description: GUIDES[operationId],
    parameters: Object.entries(parametersOf(operation)).map(([name, schema]) => ({
      name,
      in: 'query',
      description: schema.description,
      schema,
    })),
    requestBody: describeBody(operationId, operation),
    responses: { 200: describeAnswer(operationId, operation), ...(Object.fromEntries(refusals) as object) },
  };
}

function describeMonitoring(): object {
  const status = (word: string) => Type.Object({ status: Type.Literal(word) });
  const probe = (operationId: string, summary: string, description: string, responses: object) => ({
    get: { operationId, tags: ['Monitoring'], summary, description, security: [], responses },
  });
  return {
    '/health': probe('health', 'Whether the server is alive', 'For a liveness probe. It needs no key.', {
      200: reply('It is.', status('ok')),
    }),
    '/ready': probe('ready', 'Whether the server will take work', 'For a load balancer. It needs no key.', {
      200: reply('It will.', status('ready')),
      503: reply(REFUSALS[503], ErrorAnswer),
    }),
    '/metrics': {
      get: {
        operationId: 'metrics',
        tags: ['Monitoring'],
        summary: 'Metrics for Prometheus',
        description:
          "Requests, their times and outcomes, the queue and the workers, in Prometheus's text format.",
        responses: {
          200: reply('The metrics.', Type.String(), 'text/plain'),
          401: reply(REFUSALS[401], ErrorAnswer),
        },
      },
    },
  };
}

/** TypeBox writes a choice of words as a union, which Swagger UI would show as "string | string". */
function asEnum(value: object): object {
  if (!KindGuard.IsUnion(value) || !value.anyOf.every(KindGuard.IsLiteralString)) return value;
  return { type: 'string', enum: value.anyOf.map((word) => word.const), description: value.description };
}

/** A copy of `value` in which each named schema is a reference to its entry in `schemas`. */
function withReferences(value: unknown, schemas: Record<string, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => withReferences(item, schemas));
  const copy = () =>
    Object.fromEntries(
      Object.entries(asEnum(value)).map(([key, item]) => [key, withReferences(item, schemas)]),
    );
  const name = NAMES.get(JSON.stringify(value));
  if (name === undefined) return copy();
  schemas[name] ??= copy();
  return { $ref: `#/components/schemas/${name}` };
}
