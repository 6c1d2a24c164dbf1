import type { Declarations } from './declaration'

export const STATISTICS = {
  NAFill: { input: [1, 'Relation'], cols: [2, 'string', 'repeated'], values: [3, 'Expression.Literal', 'repeated'] },
  NADrop: { input: [1, 'Relation'], cols: [2, 'string', 'repeated'], minNonNulls: [3, 'int32', 'optional'] },
  NAReplace: {
    input: [1, 'Relation'],
    cols: [2, 'string', 'repeated'],
    replacements: [3, 'NAReplace.Replacement', 'repeated'],
  },
  'NAReplace.Replacement': { oldValue: [1, 'Expression.Literal'], newValue: [2, 'Expression.Literal'] },
  StatSummary: { input: [1, 'Relation'], statistics: [2, 'string', 'repeated'] },
  StatCrosstab: { input: [1, 'Relation'], col1: [2, 'string'], col2: [3, 'string'] },
  StatDescribe: { input: [1, 'Relation'], cols: [2, 'string', 'repeated'] },
  StatCov: { input: [1, 'Relation'], col1: [2, 'string'], col2: [3, 'string'] },
  StatCorr: { input: [1, 'Relation'], col1: [2, 'string'], col2: [3, 'string'], method: [4, 'string', 'optional'] },
  StatApproxQuantile: {
    input: [1, 'Relation'],
    cols: [2, 'string', 'repeated'],
    probabilities: [3, 'double', 'repeated'],
    relativeError: [4, 'double'],
  },
  StatFreqItems: { input: [1, 'Relation'], cols: [2, 'string', 'repeated'], support: [3, 'double', 'optional'] },
  StatSampleBy: {
    input: [1, 'Relation'],
    col: [2, 'Expression'],
    fractions: [3, 'StatSampleBy.Fraction', 'repeated'],
    seed: [5, 'int64', 'optional'],
  },
  'StatSampleBy.Fraction': { stratum: [1, 'Expression.Literal'], fraction: [2, 'double'] },
} as const satisfies Declarations
