import { array, boolean, date, number, object, string } from 'yup'
import { patch } from 'yupera/yup'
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

const Article = Summary.shape({ body: string().required() }).meta({ id: 'Article' })

export const SingleArticle = object({ article: Article }).meta({ id: 'SingleArticle' })

export const ArticleList = object({
  articles: array(Summary).required(),
  articlesCount: number().integer().required(),
}).meta({ id: 'ArticleList' })

export const NewArticle = object({
  title: filled.trim().max(300).required(),
  description: filled.required(),
  body: filled.required(),
  tagList: array(filled.trim().max(100).required()).max(100).default([]),
}).meta({ id: 'NewArticle' })

export const ArticleChanges = patch(NewArticle).meta({ id: 'ArticleChanges' })

export const Page = object({
  limit: number().integer().min(0).max(1000).default(20),
  offset: number().integer().min(0).default(0),
})

export const Search = Page.shape({ tag: text, author: text, favorited: text })
