// An asc transform: every function that takes or returns a v128 is inlined. A call inside a tile loop would spill all
// vector registers, and the linter cannot parse `@inline` on functions.
import { FunctionDeclaration, NamedTypeNode, Node, type Parser, type TypeNode } from "assemblyscript";
import { Transform } from "assemblyscript/transform";

const isVector = (type: TypeNode): boolean =>
  type instanceof NamedTypeNode && type.name.identifier.text === "v128";

export class InlineVectors extends Transform {
  override afterParse({ sources }: Parser): void {
    const statements = sources.filter((source) => !source.isLibrary).flatMap((source) => source.statements);
    for (const declaration of statements.filter((statement) => statement instanceof FunctionDeclaration)) {
      const { signature, range } = declaration;
      if (isVector(signature.returnType) || signature.parameters.some(({ type }) => isVector(type))) {
        declaration.decorators = [
          Node.createDecorator(Node.createIdentifierExpression("inline", range), null, range),
        ];
      }
    }
  }
}
