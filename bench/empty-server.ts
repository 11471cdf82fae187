// Serves an empty route, which shows what the framework alone can do, as the ceiling for the other rates.

import Fastify from 'fastify';

const app = Fastify().get('/', () => ({}));
console.log(`listening on ${await app.listen({ host: '127.0.0.1', port: 0 })}`);
