import { QueryClientProvider } from '@tanstack/react-query'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { cache } from './queries.js'
import { UserForm } from './user-form.js'
import { UserList } from './user-list.js'

createRoot(document.querySelector('main')!).render(
  <StrictMode>
    <QueryClientProvider client={cache}>
      <h1>Team</h1>
      <UserList />
      <UserForm />
    </QueryClientProvider>
  </StrictMode>,
)
