import type { FastifyReply, FastifyRequest } from 'fastify';
import { OPERATIONS } from '../workers/operations.js';
import { refuse, type Refusal } from './errors.js';

const METHODS = ['GET', 'HEAD', 'POST'];
const WORK_ROUTES = Object.values(OPERATIONS).map(({ route }) => route);

const NOT_FOUND: Refusal = {
  status: 404,
  code: 'not_found',
  message: `There is no such route. POST a problem to ${WORK_ROUTES.join(', ')}, or see /docs.`,
};

/** 405 if the URL takes other methods, and otherwise 404. */
export function refuseUnrouted(request: FastifyRequest, reply: FastifyReply): void {
  const { server, url } = request;
  const allowed = METHODS.filter((method) => server.findRoute({ method, url }) !== null);
  if (allowed.length === 0 || allowed.includes(request.method)) return refuse(request, reply, NOT_FOUND);
  const usage = allowed.includes('POST') ? 'POST, with the problem as the body' : 'GET';
  reply.header('allow', allowed.join(', '));
  refuse(request, reply, {
    status: 405,
    code: 'method_not_allowed',
    message: `This route takes ${usage}. See /docs.`,
  });
}
