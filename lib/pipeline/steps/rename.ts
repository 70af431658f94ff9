import {
  isCodeWord,
  usesWords,
  type Vocabulary,
  VOCABULARY_TITLES,
} from "../../codec/boundary_codes.ts";
import { UsageError } from "../../io/errors.ts";
import type { BoundaryCode } from "../../mesh/model.ts";
import { type GroupChange, rename, type RenameOptions } from "../../ops/rename.ts";
import { declareStep, type Step } from "../step.ts";
import { either, objectOf, shown, tableOf, TEXT, wholeFrom, wordOf } from "../value_types.ts";
import { TEXT_OR_NUMBER } from "./common_types.ts";

const CHANGE = objectOf<GroupChange>({
  name: { type: TEXT },
  number: { type: wholeFrom(0) },
  code: {
    type: objectOf<BoundaryCode>({
      vocabulary: { type: wordOf("vocabulary", Object.keys(VOCABULARY_TITLES)), required: true },
      value: { type: TEXT_OR_NUMBER, required: true },
    }),
  },
});

export const renameStep: Step = declareStep<RenameOptions>({
  name: "rename",
  help: "Rename groups and fields, and set groups' numbers and boundary codes",
  details: [
    "Groups are chosen as in `filter`. All changes apply at once, so two names can be swapped. Groups " +
    "of one dimension that get one name become one.",
    "A code is `{vocabulary, value}`, in the vocabulary " +
    `${Object.keys(VOCABULARY_TITLES).map((word) => `\`${word}\``).join(", ")}; each writer ` +
    "translates it into its own.",
  ],
  examples: [
    { "wing_*": "wing", "2:7": "farfield" },
    {
      groups: { wall: { number: 40, code: { vocabulary: "fun3d", value: 4000 } } },
      fields: { p: "pressure" },
    },
  ],
  shorthand: "groups",
  options: {
    groups: {
      type: tableOf(either(TEXT, CHANGE), "{group: name} or {group: {name, number, code}}"),
      help: "The changes to groups",
    },
    fields: { type: tableOf(TEXT, "{field: name}"), help: "New names for fields" },
  },
  check({ groups = {} }) {
    for (const change of Object.values(groups)) {
      if (typeof change !== "string" && change.code) checkCode(change.code);
    }
  },
  run: ({ mesh, report }, options) => rename(mesh, options, report),
});

function checkCode({ vocabulary, value }: BoundaryCode): void {
  const isWord = usesWords(vocabulary as Vocabulary);
  if (isWord ? isCodeWord(vocabulary as Vocabulary, String(value)) : Number.isInteger(value)) {
    return;
  }
  throw new UsageError(
    `a code of ${vocabulary} is ${isWord ? "one word" : "a whole number"}, not ${shown(value)}`,
  );
}
