// Holds each folder to the imports that docs/architecture.md allows it. Tests may import anything.
const MAY_IMPORT = {
  notebook: [],
  app: ['notebook'],
  server: ['notebook', 'prisma'],
  'engine/kernel': ['notebook', 'engine'],
  'engine/api': ['engine/plan', 'engine/functions'],
  'engine/plan': [],
  'engine/python': [],
  'engine/sql': ['engine/plan'],
  'engine/analysis': ['engine/plan', 'engine/sql', 'engine/functions'],
  'engine/functions': ['engine/plan'],
  'engine/sources': ['engine/plan'],
  'engine/local': ['engine/plan', 'engine/sql', 'engine/analysis', 'engine/functions', 'engine/sources'],
  'engine/connect/protocol': ['engine/plan'],
  'engine/connect/executor': ['engine/connect/protocol', 'engine/(plan|local)'],
  'engine/connect/cluster': ['engine/connect/(protocol|executor|server)', 'engine/(plan|sql|local)'],
  'engine/connect/server': ['engine/connect/protocol', 'engine/(plan|sql|analysis|api|local|python)'],
}

const TESTS = '\\.test\\.tsx?$|/testing/'
const OURS = '^(app|bench|e2e|engine|notebook|prisma|scripts|server)/'

const layers = Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
  name: `${folder.replace('/', '-')}-imports`,
  severity: 'error',
  from: { path: `^${folder}/`, pathNot: TESTS },
  to: { path: OURS, pathNot: `^(${[folder, ...allowed].join('|')})/` },
}))

export default {
  forbidden: [
    ...layers,
    {
      name: 'notebook-runs-anywhere',
      severity: 'error',
      from: { path: '^notebook/', pathNot: TESTS },
      to: { path: '^node_modules/(react|react-dom|next|@prisma|@libsql)/' },
    },
    {
      name: 'no-node-in-the-browser',
      severity: 'error',
      from: { path: '^(notebook|app)/', pathNot: TESTS },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'no-database-in-pages',
      severity: 'error',
      from: { path: '^app/' },
      to: { path: '^node_modules/(@prisma|@libsql)/' },
    },
    {
      name: 'installed-copy-has-its-packages',
      comment: 'The pages are bundled, but dist/ imports its packages when it runs.',
      severity: 'error',
      from: { path: '^(engine|notebook|server)/', pathNot: TESTS },
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'], dependencyTypesNot: ['type-only', 'npm'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules|generated' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
}
