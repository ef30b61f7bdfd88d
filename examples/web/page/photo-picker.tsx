import { useMutation } from '@tanstack/react-query'
import type { ChangeEvent } from 'react'
import { fieldErrors } from 'yupera/client'
import { PHOTO_TYPES } from '../shared/schemas.js'
import { queries, refreshUsers } from './queries.js'

export function PhotoPicker({ id }: { id: number }) {
  const { mutate, error, isPending } = useMutation({
    ...queries.mutationOptions('put', '/api/users/:id(int)/photo'),
    onSuccess: refreshUsers,
  })

  function upload({ target }: ChangeEvent<HTMLInputElement>) {
    const photo = target.files?.[0]
    if (photo) mutate({ params: { id }, form: { photo } })
    // Choosing the same file again is then a change too.
    target.value = ''
  }

  return (
    <>
      <label className="picker">
        {isPending ? 'Uploading…' : 'Set photo'}
        <input type="file" accept={PHOTO_TYPES.join()} onChange={upload} />
      </label>
      {error && <p role="alert">{fieldErrors(error).photo ?? error.message}</p>}
    </>
  )
}
