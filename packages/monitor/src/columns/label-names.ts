/** Words that name a verdict on a row, and not something that was measured. */
const VERDICT =
  /^(labels?|labell?ed|class|target|truth|groundtruth|anomaly|anomalies|anomalous|abnormal|outlier|attacks?|attacked|att|atk|faults?|faulty|failure|changepoint|normal)$/;

/** Words that say nothing by themselves, as in `is_attack` or `fault_number`. */
const FILLER = /^(is|has|under|ground|true|flag|type|id|code|no|num|number|status|state|indicator|y|gt|\d+)$/;

/** Words that name a row's place in a file. */
const PLACE = /^(index|idx|row|sample|record|seq|sequence|step|unnamed)$/;

function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return spaced.replace(/change[\W_]point/, 'changepoint').match(/\p{L}+|\d+/gu) ?? [];
}

function madeOf(name: string, vocabulary: RegExp): boolean {
  const words = wordsOf(name);
  return words.some(word => vocabulary.test(word)) && words.every(word => vocabulary.test(word) || FILLER.test(word));
}

/**
 * Whether a name is that of a label. In healthy data a label is constant, just like a pump that never ran, so only its
 * name can tell them apart. Every word must fit: `attack_flag` is a label, and `Pump 3 fault` is a signal.
 */
export function namesLabel(name: string): boolean {
  return madeOf(name, VERDICT);
}

/** Whether a name is that of a row number. */
export function namesRowNumber(name: string): boolean {
  return madeOf(name, PLACE);
}
