// A program that drives the station through its API.
import { once } from 'node:events';
import { WebSocket } from 'ws';

export async function connect(url, options = {}) {
  const socket = new WebSocket(url.replace('http:', 'ws:').replace('/?', '/api?'), options);
  const pending = new Map();
  const client = { socket, events: [], state: null, lines: [] };
  socket.on('message', (data: Buffer) => {
    const event = JSON.parse(data.toString());
    client.events.push(event);
    client.state = event.snapshot?.state ?? event.state ?? client.state;
    if (event.type === 'line') client.lines.push(event.line);
    if (event.type === 'reply') pending.get(event.id)?.(event);
  });
  await once(socket, 'message');
  return Object.assign(client, {
    async do(type, fields = {}) {
      const id = pending.size + 1;
      const replied = new Promise((resolve) => pending.set(id, resolve));
      socket.send(JSON.stringify({ id, command: { type, ...fields } }));
      const { result, error } = await replied;
      if (error !== undefined) throw new Error(error);
      return result;
    },
    [Symbol.dispose]: () => socket.close(),
  });
}
