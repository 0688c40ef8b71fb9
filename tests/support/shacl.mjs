// Usage: node shacl.mjs < '[[SHAPES, DATA...], ...]', with the paths of Turtle or N-Triples files.
// Prints, for each list and each of its data files, the results of rdf-validate-shacl as [focus, path, component].
import { readFileSync } from "node:fs";
import { Parser } from "n3";
import SHACLValidator from "rdf-validate-shacl";
import environment from "rdf-validate-shacl/src/defaultEnv.js";

// The validator's own dataset builds three indexes for the answer to each question, which takes most of its time.
class Dataset {
  quads = [];
  bySubject = new Map();
  byObject = new Map();

  constructor(quads = []) {
    for (const quad of quads) this.add(quad);
  }

  add(quad) {
    const entry = (index, term) => index.get(term.value) ?? index.set(term.value, []).get(term.value);
    if (this.match(quad.subject, quad.predicate, quad.object).size === 0) {
      for (const list of [this.quads, entry(this.bySubject, quad.subject), entry(this.byObject, quad.object)]) {
        list.push(quad);
      }
    }
    return this;
  }

  match(subject, predicate, object) {
    const fits = (term, wanted) => !wanted || (term.value === wanted.value && term.equals(wanted));
    const near = subject ? this.bySubject.get(subject.value) : object ? this.byObject.get(object.value) : this.quads;
    const found = (near ?? []).filter(
      (quad) => fits(quad.predicate, predicate) && fits(quad.object, object) && fits(quad.subject, subject),
    );
    found.size = found.length;
    return found;
  }

  [Symbol.iterator]() {
    return this.quads.values();
  }
}
environment.dataset = (quads) => new Dataset(quads);

const read = (path) => readFileSync(path, "utf8");
const parse = (text) => new Dataset(new Parser({ factory: environment }).parse(text));
const describe = (result) => [result.focusNode.value, result.path?.value, result.sourceConstraintComponent.value];

const validators = new Map();
const answers = [];
for (const [path, ...files] of JSON.parse(read(0))) {
  const shapes = read(path);
  // By default it takes a node as valid after checking it 50 times against one shape.
  if (!validators.has(shapes)) validators.set(shapes, new SHACLValidator(parse(shapes), { maxNodeChecks: 0 }));
  const reports = [];
  for (const file of files) {
    const report = await validators.get(shapes).validate(parse(read(file)));
    reports.push(report.results.map(describe));
  }
  answers.push(reports);
}
process.stdout.write(JSON.stringify(answers));
