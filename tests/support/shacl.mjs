// Usage: node shacl.mjs < '[[SHAPES, DATA...], ...]', with the paths of Turtle or N-Triples files.
// Prints, for each list and each of its data files, the results of rdf-validate-shacl as [focus, path, component].
import { readFileSync } from "node:fs";
import { Parser } from "n3";
import SHACLValidator from "rdf-validate-shacl";

const parse = (path) => new Parser().parse(readFileSync(path, "utf8"));
const describe = (result) => [result.focusNode.value, result.path?.value, result.sourceConstraintComponent.value];

const answers = [];
for (const [shapes, ...files] of JSON.parse(readFileSync(0, "utf8"))) {
  // By default it takes a node as valid after checking it 50 times against one shape.
  const validator = new SHACLValidator(parse(shapes), { maxNodeChecks: 0 });
  const reports = [];
  for (const file of files) {
    reports.push((await validator.validate(validator.factory.dataset(parse(file)))).results.map(describe));
  }
  answers.push(reports);
}
process.stdout.write(JSON.stringify(answers));
