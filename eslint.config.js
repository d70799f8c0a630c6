import eslint from '@eslint/js';
import tseslint from 'typescript-eslint';

/** The folders of src/, lowest first. Each may import only those before it. */
const layers = [
  'support',
  'ir',
  'frontend',
  'technology',
  'rtl',
  'gates',
  'timing',
  'estimate',
  'synthesis',
  'layout',
  'verify',
  'flow',
  'report',
  'cli',
];

const outsideWorld = {
  regex: '^(node:)?(fs|child_process|process|os|tty|readline)(/|$)',
  message: 'Only cli/ touches files, the terminal and the process.',
};

const importDirection = layers.slice(0, -1).map((layer, index) => {
  const later = layers.slice(index + 1);
  const upward = {
    regex: `^(\\.\\./)+(${later.join('|')})/`,
    message: `Imports run one way: ${layer}/ may not use ${later.join(', ')}.`,
  };
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [upward, outsideWorld] }],
      'no-restricted-globals': ['error', 'process', 'console'],
    },
  };
});

/** The pages' scripts are bundled whole, so they may take only types from the compiler, and a few small modules. */
const browserImports = {
  files: ['src/report/browser/**'],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: '^node:|^(\\.\\./){3}(?!support/|rtl/reserved)',
            allowTypeImports: true,
            message: 'Browser code draws plain data: prepare it in report/pages/.',
          },
        ],
      },
    ],
  },
};

export default tseslint.config(
  { ignores: ['dist', 'build'] },
  eslint.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  importDirection,
  browserImports,
);
