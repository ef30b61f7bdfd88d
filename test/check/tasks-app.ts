// A small API on PostgreSQL. It is correct, unless it is asked to have one of these faults.
import { array, boolean, date, number, object, string } from 'yup'
import { Bearer, Body, Params, Query, reply, route, router, step } from 'yupera'

export const TOKEN = 'a-token-of-the-tester'

export const TABLES = `
  drop table if exists tasks, tags;
  create table tags (id serial primary key, name text not null unique);
  create table tasks (
    id serial primary key,
    title text not null,
    notes text,
    priority text not null,
    done boolean not null default false,
    created_at timestamptz not null default now(),
    deleted_at timestamptz
  )`

export function tasksApp(db, fault?: string) {
  const rows = async (sql: string, values: unknown[] = []) => (await db.query(sql, values)).rows
  const toTask = (row) => ({ ...row, createdAt: row.created_at })

  const text = string().matches(/^[^\0]*$/)
  const int = number()
    .integer()
    .min(0)
    .max(2 ** 31 - 1)
  const byId = Params({ id: int.required() })
  const priority = string().oneOf(['low', 'normal', 'high', 'urgent'])
  const Tag = object({ id: int.required(), name: string().required() })
  const Task = object({
    id: int.required(),
    title: string().required(),
    notes: fault === 'null column' ? string().required() : string().nullable().defined(),
    priority: priority.required(),
    done: boolean().required(),
    createdAt: date().required(),
  })

  const signedIn = (optional: boolean) =>
    step
      .use(Bearer({ optional }))
      .security('bearer', { type: 'http', scheme: 'bearer' })
      .returns(401)
      .run(({ token }) => (token && token !== TOKEN ? reply.unauthorized() : undefined))
  const user = route.use(signedIn(false))

  const createTask = user
    .post('/tasks')
    .use(
      Body({
        title: text.max(200).required(),
        notes: fault === 'NUL' ? string().min(1) : text.min(1),
        priority: priority.default('normal'),
      }),
    )
    .returns(201, Task)
    .handler(async ({ body }) => {
      const sql = 'insert into tasks (title, notes, priority) values ($1, $2, $3) returning *'
      return toTask((await rows(sql, [body.title, body.notes ?? null, body.priority]))[0])
    })

  const listTasks = user
    .get('/tasks')
    .use(
      Query({
        q: string(),
        offset: (fault === 'large integer' ? number().integer().min(0) : int).default(0),
      }),
    )
    .returns(array(Task).required())
    .handler(async ({ query: { q = '', offset } }) => {
      const sql = 'select * from tasks where deleted_at is null order by id limit 20 offset $1::int'
      const term = fault === 'RegExp' ? q : q.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      const found = (await rows(sql, [offset])).filter(({ title }) =>
        new RegExp(term, 'i').test(title),
      )
      return found.map(toTask)
    })

  const getTask = user
    .get('/tasks/:id')
    .use(byId)
    .returns(Task)
    .returns(404)
    .handler(async ({ params, res }) => {
      const alive = fault === 'soft delete' ? '' : 'and deleted_at is null'
      const [row] = await rows(`select * from tasks where id = $1 ${alive}`, [params.id])
      if (!row) return reply.notFound()
      return fault === 'res.json' ? void res.json(row) : toTask(row)
    })

  const changeTask = user
    .patch('/tasks/:id')
    .use(byId)
    .use(Body({ title: text.min(1).max(200), priority, done: boolean() }))
    .returns(Task)
    .returns(404)
    .handler(async ({ params, body }) => {
      const changes = Object.keys(body).map((name, index) => `${name} = $${index + 2}`)
      if (fault !== 'empty PATCH') changes.push('id = id')
      const sql = `update tasks set ${changes} where id = $1 and deleted_at is null returning *`
      const [row] = await rows(sql, [params.id, ...Object.values(body)])
      return row ? toTask(row) : reply.notFound()
    })

  const deleteTask = user
    .delete('/tasks/:id')
    .use(byId)
    .returns(204)
    .returns(404)
    .handler(async ({ params }) => {
      const sql =
        'update tasks set deleted_at = now() where id = $1 and deleted_at is null returning id'
      return (await rows(sql, [params.id])).length > 0 ? reply.noContent() : reply.notFound()
    })

  const completeTasks = user
    .post('/tasks/complete')
    .use(Body({ ids: array(int.required()).max(100).required(), notify: boolean() }))
    .returns({ count: int.required() })
    .handler(async ({ body: { ids, notify } }) => {
      if (ids.length === 0 && fault !== 'empty list') return { count: 0 }
      const marks = ids.map((_, index) => `$${index + 1}`)
      const done = await rows(
        `update tasks set done = true where id in (${marks}) returning id`,
        ids,
      )
      await new Promise<void>((resolve) => {
        if (!notify) resolve()
        else if (fault !== 'no answer') setImmediate(resolve)
      })
      return { count: done.length }
    })

  const deadline = user
    .get('/tasks/:id/deadline')
    .use(byId)
    .returns({ days: int.required() })
    .returns(404)
    .handler(async ({ params }) => {
      const [row] = await rows('select * from tasks where id = $1 and deleted_at is null', [
        params.id,
      ])
      if (!row) return reply.notFound()
      switch (row.priority) {
        case 'low':
          return { days: 30 }
        case 'normal':
          return { days: 7 }
        case 'high':
          return { days: 2 }
      }
      return fault === 'missing case' ? undefined : { days: 0 }
    })

  const createTag = user
    .post('/tags')
    .use(Body({ name: text.max(50).required() }))
    .returns(201, Tag)
    .returns(409)
    .handler(async ({ body }) => {
      const onConflict = fault === 'duplicate' ? '' : 'on conflict do nothing'
      const [tag] = await rows(`insert into tags (name) values ($1) ${onConflict} returning *`, [
        body.name,
      ])
      return tag ?? reply.conflict()
    })

  const listTags = route
    .use(signedIn(fault === 'open guard'))
    .get('/tags')
    .returns(array(Tag).required())
    .handler(() => rows('select * from tags order by id'))

  return router(
    createTask,
    listTasks,
    getTask,
    changeTask,
    deleteTask,
    completeTasks,
    deadline,
    createTag,
    listTags,
  )
}
