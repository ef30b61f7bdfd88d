import { useQuery } from '@tanstack/react-query'
import { PhotoPicker } from './photo-picker.js'
import { queries } from './queries.js'

const days = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone: 'UTC' })

export function UserList() {
  const { data: users, error, isPending } = useQuery(queries.queryOptions('/api/users'))

  return (
    <section>
      <h2>People</h2>
      {isPending && <p>Loading…</p>}
      {error && <p role="alert">{error.message}</p>}
      <ul>
        {users?.map(({ id, name, email, role, starts, photoUrl }) => (
          <li key={id}>
            <span className="photo">
              {photoUrl ? <img src={photoUrl} alt={name} /> : [...name][0]}
            </span>
            <div>
              <strong>{name}</strong> <span className="role">{role}</span>
              <small>
                {email} · from {days.format(new Date(starts))}
              </small>
            </div>
            <PhotoPicker id={id} />
          </li>
        ))}
      </ul>
    </section>
  )
}
