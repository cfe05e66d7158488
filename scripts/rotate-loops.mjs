// A compiler transform that moves the test of every `for` loop to its end:
//
//   for (init; test; step) body    becomes    { init; if (test) do body while (step, test); }
//
// V8 lifts invariant work out of a WebAssembly loop only when the body runs before every exit. With the
// test at the top, it rebuilds each vector constant on every turn.
import { Node, NodeKind } from "assemblyscript";
import { Transform } from "assemblyscript/transform";

function rotated({ initializer, condition, incrementor, body, range }) {
  const again = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const loop = Node.createIfStatement(condition, Node.createDoStatement(body, again, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, loop] : [loop], range);
}

function visit(node) {
  if (Array.isArray(node)) return node.map(visit);
  if (!(node instanceof Node)) return node;
  for (const [key, child] of Object.entries(node)) node[key] = visit(child);
  return node.kind === NodeKind.For && node.condition ? rotated(node) : node;
}

export default class RotateLoops extends Transform {
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) source.statements = visit(source.statements);
  }
}
