import { array, boolean, date, number, object, string } from 'yup'
import { filled, text } from '../fields.js'
import { Profile } from './profiles.js'

const Summary = object({
  slug: string().required(),
  title: string().required(),
  description: string().required(),
  tagList: array(string().required()).required(),
  createdAt: date().required(),
  updatedAt: date().required(),
  favorited: boolean().required(),
  favoritesCount: number().integer().required(),
  author: Profile,
}).meta({ id: 'ArticleSummary' })

export const Article = Summary.shape({ body: string().required() }).meta({ id: 'Article' })

export const ArticleList = object({
  articles: array(Summary).required(),
  articlesCount: number().integer().required(),
}).meta({ id: 'ArticleList' })

const title = filled.trim().max(300)
const tagList = array(filled.trim().max(100).required()).max(100)

export const NewArticle = object({
  title: title.required(),
  description: filled.required(),
  body: filled.required(),
  tagList: tagList.default([]),
})

export const ArticleChanges = object({ title, description: filled, body: filled, tagList })
  .default(undefined)
  .required()

export const Page = object({
  limit: number().integer().min(0).max(1000).default(20),
  offset: number().integer().min(0).default(0),
})

export const Search = Page.shape({ tag: text, author: text, favorited: text })
