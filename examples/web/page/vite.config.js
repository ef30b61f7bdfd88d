import react from '@vitejs/plugin-react'

export default { plugins: [react()], build: { outDir: '../out/page', emptyOutDir: true } }
