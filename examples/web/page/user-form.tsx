import { yupResolver } from '@hookform/resolvers/yup'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { useForm } from 'react-hook-form'
import type { InferType } from 'yup'
import { fieldErrors } from 'yupera/client'
import { NewUser, ROLES } from '../shared/schemas.js'
import { queries, refreshUsers } from './queries.js'

type Name = keyof InferType<typeof NewUser>

export function UserForm() {
  const { register, handleSubmit, reset, setError, formState } = useForm({
    resolver: yupResolver(NewUser),
  })
  const { errors } = formState

  const { mutate, isPending } = useMutation({
    ...queries.mutationOptions('post', '/api/users'),
    onSuccess() {
      reset()
      return refreshUsers()
    },
    onError(error) {
      const faults = Object.entries(fieldErrors(error))
      for (const [name, message] of faults) setError(name as Name, { message })
      if (faults.length === 0) setError('root', { message: error.message })
    },
  })

  const control = (name: Name) => ({
    ...register(name),
    id: name,
    'aria-invalid': name in errors,
    'aria-describedby': `${name}-error`,
  })

  const field = (name: Name, label: string, input: ReactNode) => (
    <div>
      <label htmlFor={name}>{label}</label>
      {input}
      <p id={`${name}-error`} role="alert">
        {errors[name]?.message}
      </p>
    </div>
  )

  return (
    <form noValidate onSubmit={handleSubmit((body) => mutate({ body }))}>
      <h2>Add someone</h2>
      {field('name', 'Name', <input {...control('name')} />)}
      {field('email', 'Email', <input type="email" {...control('email')} />)}
      {field(
        'role',
        'Role',
        <select {...control('role')}>
          {ROLES.map((role) => (
            <option key={role}>{role}</option>
          ))}
        </select>,
      )}
      {field('starts', 'First day', <input type="date" {...control('starts')} />)}
      <button disabled={isPending}>Add</button>
      {errors.root && <p role="alert">{errors.root.message}</p>}
    </form>
  )
}
