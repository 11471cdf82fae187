import { defineConfig } from 'vite';

export default defineConfig({
  root: import.meta.dirname,
  // Relative, so that the scripts find each other under any base path.
  base: './',
  logLevel: 'warn',
  publicDir: false,
  environments: {
    client: {
      build: {
        outDir: 'dist/web/public',
        manifest: 'manifest.json',
        assetsInlineLimit: 0,
        rolldownOptions: {
          input: ['src/web/ui/browser.tsx', 'src/web/styles/main.css', 'src/web/styles/icon.svg'],
          // The model is pure, and the parts of it that browsers do not use may need Node.
          treeshake: { moduleSideEffects: (id) => !id.includes('/src/model/') },
        },
      },
    },
    // With React inside, the server runs its production build whatever NODE_ENV says.
    ssr: {
      resolve: { noExternal: true },
      define: { 'process.env.NODE_ENV': '"production"' },
      build: { outDir: 'dist/web/ui', rolldownOptions: { input: 'src/web/ui/document.tsx' } },
    },
  },
});
